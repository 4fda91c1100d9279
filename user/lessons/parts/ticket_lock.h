/* A first-come, first-served lock: take a ticket, and sleep until it is called. */
#pragma once

#include "lesson.h"

struct ticket_lock {
    pthread_mutex_t guard; /* for all the rest */
    pthread_cond_t called;
    long next_ticket, now_serving, wakeups;
};

/* Returns the ticket, which is how many threads arrived before the caller. */
static inline long ticket_lock_acquire(struct ticket_lock *lock)
{
    pthread_mutex_lock(&lock->guard);
    long ticket = lock->next_ticket++;
    while (lock->now_serving != ticket) {
        pthread_cond_wait(&lock->called, &lock->guard);
        lock->wakeups++;
    }
    pthread_mutex_unlock(&lock->guard);
    return ticket;
}

static inline void ticket_lock_release(struct ticket_lock *lock)
{
    pthread_mutex_lock(&lock->guard);
    lock->now_serving++;
    /* A signal might wake the wrong waiter, so all must look at their tickets. */
    pthread_cond_broadcast(&lock->called);
    pthread_mutex_unlock(&lock->guard);
}
