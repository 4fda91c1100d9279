/* Descriptors, processes, sleeping and questions about the system. */
#pragma once

#include <bits/types.h>

#include <bits/file_constants.h>
#include <bits/getopt.h>
#include <bits/posix_options.h>

typedef unsigned int gid_t;
typedef unsigned int useconds_t;
typedef unsigned int socklen_t;
typedef __INTPTR_TYPE__ intptr_t;

#define STDIN_FILENO  0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define _PC_NAME_MAX 3
#define _PC_PATH_MAX 4
#define _PC_PIPE_BUF 5

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
int close(int);
int isatty(int);
off_t lseek(int, off_t, int);
int unlink(const char *);
int dup(int);
int dup2(int, int);
int pipe(int[2]);
int ftruncate(int, off_t);
int fsync(int);
int access(const char *, int);
int link(const char *, const char *);
int rmdir(const char *);
char *getcwd(char *, size_t);
long pathconf(const char *, int);
long fpathconf(int, int);

pid_t fork(void);
int execve(const char *, char *const[], char *const[]);
int execv(const char *, char *const[]);
int execvp(const char *, char *const[]);
int execl(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
int execle(const char *, const char *, ...);
void _exit(int) __NORETURN;
pid_t getpid(void);
pid_t getppid(void);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);

unsigned int sleep(unsigned int);
unsigned int alarm(unsigned int);
int pause(void);
long sysconf(int);

/* Declared for the wrappers in shared course files, and not defined. */
int setpgid(pid_t, pid_t);
pid_t getpgrp(void);

#ifdef __USE_XOPEN
ssize_t pread(int, void *, size_t, off_t);
ssize_t pwrite(int, const void *, size_t, off_t);
int truncate(const char *, off_t);
int fdatasync(int);
int usleep(useconds_t);
useconds_t ualarm(useconds_t, useconds_t);
pid_t vfork(void);
int nice(int);
int getpagesize(void);
int gethostname(char *, size_t);
#endif

#ifdef __USE_MISC
long syscall(long, ...);
void *sbrk(intptr_t);
int brk(void *);
#endif

#ifdef __USE_GNU
extern char **environ;

pid_t gettid(void);
int dup3(int, int, int);
int pipe2(int[2], int);
int execvpe(const char *, char *const[], char *const[]);

#define TEMP_FAILURE_RETRY(call)                                                                                       \
    (__extension__({                                                                                                   \
        long __result;                                                                                                 \
        do                                                                                                             \
            __result = (long)(call);                                                                                   \
        while (__result == -1 && errno == EINTR);                                                                      \
        __result;                                                                                                      \
    }))
#endif
