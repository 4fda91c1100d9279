/* Buffered streams, and formatted input and output. Every call locks its stream. */
#pragma once

#include <features.h>

#define __need_size_t
#define __need_NULL
#include <stddef.h>

#define __VA_LIST __builtin_va_list

#ifdef __USE_XOPEN2K8
typedef __VA_LIST va_list;
typedef int ssize_t;
typedef long off_t;
#endif

typedef struct _IO_FILE FILE;

typedef struct {
    long __position;
} fpos_t;

#define EOF          (-1)
#define BUFSIZ       8192
#define FILENAME_MAX 4096
#define FOPEN_MAX    16
#define P_tmpdir     "/tmp"

#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

extern FILE *stdin, *stdout, *stderr;
#define stdin  stdin
#define stdout stdout
#define stderr stderr

FILE *fopen(const char *, const char *);
FILE *fdopen(int, const char *);
FILE *freopen(const char *, const char *, FILE *);
FILE *tmpfile(void);
int fclose(FILE *);
int remove(const char *);
int rename(const char *, const char *);
int fflush(FILE *);
int setvbuf(FILE *, char *, int, size_t);
void setbuf(FILE *, char *);

int fileno(FILE *);
int feof(FILE *);
int ferror(FILE *);
void clearerr(FILE *);
int fseek(FILE *, long, int);
int fseeko(FILE *, long, int);
long ftell(FILE *);
long ftello(FILE *);
void rewind(FILE *);
int fgetpos(FILE *, fpos_t *);
int fsetpos(FILE *, const fpos_t *);

int fgetc(FILE *);
int getc(FILE *);
int getchar(void);
int ungetc(int, FILE *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);

int fputc(int, FILE *);
int putc(int, FILE *);
int putchar(int);
int fputs(const char *, FILE *);
int puts(const char *);
size_t fwrite(const void *, size_t, size_t, FILE *);
void perror(const char *);

int printf(const char *, ...) __PRINTF(1, 2);
int fprintf(FILE *, const char *, ...) __PRINTF(2, 3);
int sprintf(char *, const char *, ...) __PRINTF(2, 3);
int snprintf(char *, size_t, const char *, ...) __PRINTF(3, 4);
int vprintf(const char *, __VA_LIST) __PRINTF(1, 0);
int vfprintf(FILE *, const char *, __VA_LIST) __PRINTF(2, 0);
int vsprintf(char *, const char *, __VA_LIST) __PRINTF(2, 0);
int vsnprintf(char *, size_t, const char *, __VA_LIST) __PRINTF(3, 0);

int scanf(const char *, ...) __SCANF(1, 2);
int fscanf(FILE *, const char *, ...) __SCANF(2, 3);
int sscanf(const char *, const char *, ...) __SCANF(2, 3);
int vscanf(const char *, __VA_LIST) __SCANF(1, 0);
int vfscanf(FILE *, const char *, __VA_LIST) __SCANF(2, 0);
int vsscanf(const char *, const char *, __VA_LIST) __SCANF(2, 0);

void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);
int getc_unlocked(FILE *);
int getchar_unlocked(void);
int putc_unlocked(int, FILE *);
int putchar_unlocked(int);

/* C11 dropped gets. It is declared for older dialects only, but links in any, as on Linux. */
#if __STDC_VERSION__ - 0 < 201112L
char *gets(char *);
#endif

#ifdef __USE_XOPEN2K8
ssize_t getline(char **, size_t *, FILE *);
ssize_t getdelim(char **, size_t *, int, FILE *);
int dprintf(int, const char *, ...) __PRINTF(2, 3);
int vdprintf(int, const char *, __VA_LIST) __PRINTF(2, 0);
#endif

#ifdef __USE_MISC
int fgetc_unlocked(FILE *);
int fputc_unlocked(int, FILE *);
void setlinebuf(FILE *);
void setbuffer(FILE *, char *, size_t);
#endif

#ifdef __USE_GNU
int asprintf(char **, const char *, ...) __PRINTF(2, 3);
int vasprintf(char **, const char *, __VA_LIST) __PRINTF(2, 0);
#endif
