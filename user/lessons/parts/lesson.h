/* What every lesson starts from: the usual headers, and a short way to start threads and wait for them. */
#pragma once

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define THREAD_LIMIT 128

/* Marks a function that is no part of any lesson: `explore` leaves its loads and stores out of the schedule. */
#define SCAFFOLD static inline __attribute__((no_sanitize_thread))

static pthread_t started_threads[THREAD_LIMIT];
static int started_count;

/* Ends the program if a pthread call, or another that returns an error number, has failed. */
static inline void error_check(int error, const char *task)
{
    if (error != 0) {
        fprintf(stderr, "cannot %s: %s\n", task, strerror(error));
        exit(EXIT_FAILURE);
    }
}

/* Starts routine((void *)number). Only main calls this and the two below. */
SCAFFOLD void thread_start(void *(*routine)(void *), long number)
{
    assert(started_count < THREAD_LIMIT);
    error_check(pthread_create(&started_threads[started_count++], NULL, routine, (void *)number), "start a thread");
}

/* Starts threads with the numbers 0 to count - 1. */
static inline void threads_start(void *(*routine)(void *), int count)
{
    for (int number = 0; number < count; number++)
        thread_start(routine, number);
}

/* Waits for all that have been started. */
SCAFFOLD void threads_join(void)
{
    while (started_count > 0)
        pthread_join(started_threads[--started_count], NULL);
}

/* Returns the part of `total` that falls to number `number` of `count` threads. */
static inline int share_of(int total, int count, long number)
{
    return total / count + (number < total % count ? 1 : 0);
}
