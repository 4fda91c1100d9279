/* What the programs of this folder share. Each file holds many cases, and -DCASE=NAME makes one of them the program. */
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

#define THREAD(name) void *name(void *argument __attribute__((unused)))

/* Runs each routine in a thread, with its position as the argument, and waits for them all. */
#define TOGETHER(...) together((routine *const[]){__VA_ARGS__, NULL})

#define LOCKED(mutex, ...)                                                                                             \
    do {                                                                                                               \
        pthread_mutex_lock(&(mutex));                                                                                  \
        __VA_ARGS__;                                                                                                   \
        pthread_mutex_unlock(&(mutex));                                                                                \
    } while (0)

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, other_mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
int data, flag;

__attribute__((no_sanitize_thread)) static inline void together(routine *const *routines)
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

#ifdef CASE
void CASE(void);

int main(void)
{
    CASE();
    return 0;
}
#endif
