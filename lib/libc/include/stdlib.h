/* Memory, numbers, sorting, the environment and the end of the program. */
#pragma once

#include <features.h>

#define __need_size_t
#define __need_wchar_t
#define __need_NULL
#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX     2147483647
#define MB_CUR_MAX   ((size_t)1)

typedef struct {
    int quot, rem;
} div_t;

typedef struct {
    long quot, rem;
} ldiv_t;

typedef struct {
    long long quot, rem;
} lldiv_t;

typedef int (*__compar_fn_t)(const void *, const void *);

void *malloc(size_t);
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void free(void *);
void *aligned_alloc(size_t, size_t);
int posix_memalign(void **, size_t, size_t);

void exit(int) __NORETURN;
void _Exit(int) __NORETURN;
void abort(void) __NORETURN;
int atexit(void (*)(void));

char *getenv(const char *);
int system(const char *);

int atoi(const char *);
long atol(const char *);
long long atoll(const char *);
double atof(const char *);
long strtol(const char *, char **, int);
long long strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
float strtof(const char *, char **);
double strtod(const char *, char **);
long double strtold(const char *, char **);

int abs(int);
long labs(long);
long long llabs(long long);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);

void qsort(void *, size_t, size_t, __compar_fn_t);
void *bsearch(const void *, const void *, size_t, size_t, __compar_fn_t);

int rand(void);
void srand(unsigned int);
int rand_r(unsigned int *);

#if defined __USE_XOPEN || _POSIX_C_SOURCE - 0 >= 200112L
int setenv(const char *, const char *, int);
int unsetenv(const char *);
int mkstemp(char *);
#endif

#ifdef __USE_XOPEN
#include <bits/wait_status.h>
#include <sys/types.h>

int putenv(char *);
long random(void);
void srandom(unsigned int);
double drand48(void);
double erand48(unsigned short[3]);
long lrand48(void);
long nrand48(unsigned short[3]);
long mrand48(void);
long jrand48(unsigned short[3]);
void srand48(long);
unsigned short *seed48(unsigned short[3]);
#endif

#ifdef __USE_MISC
#include <alloca.h>

struct drand48_data {
    unsigned short __state[3];
};

struct random_data {
    unsigned int *__history;
    int __position, __long_lag, __short_lag;
};

int initstate_r(unsigned int, char *, size_t, struct random_data *);
int srandom_r(unsigned int, struct random_data *);
int random_r(struct random_data *, int32_t *);
int srand48_r(long, struct drand48_data *);
int drand48_r(struct drand48_data *, double *);
int lrand48_r(struct drand48_data *, long *);
void *reallocarray(void *, size_t, size_t);
void *valloc(size_t);
int clearenv(void);
#endif

#ifdef __USE_GNU
void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);
#endif
