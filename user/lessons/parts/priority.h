/* Threads with fixed priorities, and locks that may pass them on. On Linux, these need root. */
#pragma once

#include "measure.h"

enum priority { LOW = 10, LINK = 15, MEDIUM = 20, HIGH = 30, DIRECTOR = 40 };

static atomic_int mediums_done;

/* A new thread starts with its creator's priority, and then calls this. */
static inline void priority_set(enum priority priority)
{
    struct sched_param parameters = {.sched_priority = (int)priority};
    error_check(pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters), "set a priority");
}

static inline void lock_init(pthread_mutex_t *lock, int protocol)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    error_check(pthread_mutexattr_setprotocol(&attributes, protocol), "choose the lock's protocol");
    error_check(pthread_mutex_init(lock, &attributes), "make a lock");
    pthread_mutexattr_destroy(&attributes);
}

/* Needs no lock, but needs a CPU for a long time. */
static inline void *medium(void *unused)
{
    priority_set(MEDIUM);
    work_do(50);
    printf("medium: done\n");
    mediums_done++;
    return unused;
}

/* Starts enough of them to keep every CPU from the low thread. */
static inline void mediums_start(void)
{
    threads_start(medium, (int)sysconf(_SC_NPROCESSORS_ONLN));
}

/* Takes the lock, and checks that it did not have to wait for a less urgent thread that never wanted it. */
static inline void urgent_lock(pthread_mutex_t *lock)
{
    double start = wall_milliseconds();
    pthread_mutex_lock(lock);
    double waited = wall_milliseconds() - start;
    printf("high: has the lock after %.0f ms\n", waited);
    fflush(stdout);
    /* `explore` ignores priorities and lets work take no time, so there the order alone proves nothing. */
    bool is_inverted = mediums_done > 0 && waited >= 1;
    assert(!is_inverted);
}
