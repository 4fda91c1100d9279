/* For programs that are a list of cases: checks, and short ways to run threads and children. It builds on Linux too. */
#pragma once

#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define EXPECT(actual, wanted)   expect_equal((long)(actual), (long)(wanted), #actual, __FILE__, __LINE__)
#define CHECK(condition)         EXPECT(!!(condition), 1)
#define EXPECT_ERRNO(call, code) (errno = 0, EXPECT(call, -1), EXPECT(errno, code))

static inline void expect_equal(long actual, long wanted, const char *text, const char *file, int line)
{
    if (actual != wanted) {
        fprintf(stderr, "%s:%d: %s is %ld, not %ld\n", file, line, text, actual, wanted);
        _exit(1);
    }
}

struct test_case {
    const char *name;
    void (*run)(void);
};

/* clang-format off */
#define CASE(name) {#name, name}
/* clang-format on */

/* Runs the case that the first argument names, or all of them. */
static inline int cases_run(const struct test_case *cases, size_t count, int argc, char **argv)
{
    for (size_t i = 0; i < count; i++) {
        if (argc > 1 && strcmp(argv[1], cases[i].name) != 0)
            continue;
        cases[i].run();
        printf("ok %s\n", cases[i].name);
        fflush(stdout);
    }
    return 0;
}

static inline pthread_t start(void *(*routine)(void *), void *argument)
{
    pthread_t thread;

    EXPECT(pthread_create(&thread, NULL, routine, argument), 0);
    return thread;
}

static inline void *finish(pthread_t thread)
{
    void *result;

    EXPECT(pthread_join(thread, &result), 0);
    return result;
}

static inline void team_run(int size, void *(*routine)(void *))
{
    pthread_t threads[size];

    for (intptr_t i = 0; i < size; i++)
        threads[i] = start(routine, (void *)i);
    for (int i = 0; i < size; i++)
        finish(threads[i]);
}

static inline struct timespec time_after(clockid_t clock, long microseconds)
{
    struct timespec when;

    clock_gettime(clock, &when);
    long long nanoseconds = when.tv_nsec + microseconds * 1000LL;
    when.tv_sec += (time_t)(nanoseconds / 1000000000);
    when.tv_nsec = (long)(nanoseconds % 1000000000);
    return when;
}

static inline bool time_has_come(clockid_t clock, struct timespec when)
{
    struct timespec now = time_after(clock, 0);

    return now.tv_sec > when.tv_sec || (now.tv_sec == when.tv_sec && now.tv_nsec >= when.tv_nsec);
}

static inline void *pages_map(size_t size, int sharing)
{
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);

    CHECK(pages != MAP_FAILED);
    return pages;
}

/* Runs a function in a child process, which then exits with 0. */
static inline pid_t child_start(void (*body)(void))
{
    pid_t pid = fork();

    CHECK(pid >= 0);
    if (pid == 0) {
        body();
        _exit(0);
    }
    return pid;
}

/* Returns the exit status, or the negated signal that ended the child. */
static inline int child_finish(pid_t pid)
{
    int status;

    EXPECT(waitpid(pid, &status, 0), pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}
