/* A first-come, first-served lock: a list of waiters, each with a condition variable of its own. */
#pragma once

#include "lesson.h"

struct fifo_waiter {
    pthread_cond_t woken;
    struct fifo_waiter *next;
    bool is_owner;
};

struct fifo_lock {
    pthread_mutex_t guard; /* for all the rest, and for the waiters */
    bool is_held;
    struct fifo_waiter *first, *last;
    long arrivals, wakeups;
};

/* Returns how many threads arrived before the caller. */
static inline long fifo_lock_acquire(struct fifo_lock *lock)
{
    pthread_mutex_lock(&lock->guard);
    long place = lock->arrivals++;
    if (lock->is_held) {
        struct fifo_waiter me = {.woken = PTHREAD_COND_INITIALIZER};
        if (lock->first == NULL)
            lock->first = &me;
        else
            lock->last->next = &me;
        lock->last = &me;
        while (!me.is_owner) {
            pthread_cond_wait(&me.woken, &lock->guard);
            lock->wakeups++;
        }
        pthread_cond_destroy(&me.woken);
    }
    lock->is_held = true;
    pthread_mutex_unlock(&lock->guard);
    return place;
}

static inline void fifo_lock_release(struct fifo_lock *lock)
{
    pthread_mutex_lock(&lock->guard);
    struct fifo_waiter *oldest = lock->first;
    if (oldest == NULL) {
        lock->is_held = false;
    } else {
        lock->first = oldest->next;
        if (lock->first == NULL)
            lock->last = NULL;
        oldest->is_owner = true;
        pthread_cond_signal(&oldest->woken);
    }
    pthread_mutex_unlock(&lock->guard);
}
