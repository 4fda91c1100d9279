/* What the programs of this folder share. Each file holds many cases, and its argument names the one to run. */
#pragma once

#include <assert.h>
#include <errno.h>
#include <latchkey.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef void *routine(void *);

#define UNWATCHED __attribute__((no_sanitize_thread, noinline, unused))

#define THREAD(name) void *name(void *argument __attribute__((unused)))

/* Runs each routine in a thread, with its position as the argument, and waits for them all. */
#define TOGETHER(...)                                                                                                  \
    do {                                                                                                               \
        static routine *const routines[] = {__VA_ARGS__, NULL};                                                        \
        together(routines);                                                                                            \
    } while (0)

#define LOCKED(mutex, ...)                                                                                             \
    do {                                                                                                               \
        pthread_mutex_lock(&(mutex));                                                                                  \
        __VA_ARGS__;                                                                                                   \
        pthread_mutex_unlock(&(mutex));                                                                                \
    } while (0)

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, other_mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
int data, flag;

UNWATCHED static void together(routine *const *routines)
{
    pthread_t threads[8];
    int count = 0;

    for (; routines[count] != NULL; count++)
        pthread_create(&threads[count], NULL, routines[count], (void *)(intptr_t)count);
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

static inline struct timespec in_seconds(int seconds)
{
    return (struct timespec){.tv_sec = time(NULL) + seconds};
}

#ifndef HAS_OWN_MAIN
static void (*chosen)(void);

UNWATCHED static void case_offer(const char *name, void (*function)(void), char **argv)
{
    /* A strcmp would be a step of the schedule. */
    for (const char *word = argv[1]; chosen == NULL && word != NULL && *word == *name; word++, name++)
        if (*word == '\0')
            chosen = function;
}

#define CASE(name)                                                                                                     \
    static void name(void);                                                                                            \
    UNWATCHED __attribute__((constructor)) static void offer_##name(int argc __attribute__((unused)), char **argv)     \
    {                                                                                                                  \
        case_offer(#name, name, argv);                                                                                 \
    }                                                                                                                  \
    static void name(void)

UNWATCHED int main(void)
{
    if (chosen == NULL)
        return 99;
    chosen();
    return 0;
}
#endif
