/* The condition variable, with Mesa semantics: a place to sleep until something under a sleep lock changes.
 *
 * A signal only makes a waiter ready: the most urgent, or among equals the longest. Others may get the lock first and
 * change things again, so a waiter tests its condition in a `while`. A signal that nobody waits for is lost. A handler
 * may signal, but not wait.
 */
#pragma once

#include "sync/sleeplock.h"

struct condvar {
    struct spinlock guard; /* guards waiters */
    struct waitqueue waiters;
    const char *name;
};

#define CONDVAR_INIT(condvar_name)                                                                                     \
    {                                                                                                                  \
        .guard = SPINLOCK_INIT("condition variable guard"), .waiters = WAITQUEUE_INIT(condvar_name),                   \
        .name = (condvar_name)                                                                                         \
    }

void condvar_init(struct condvar *condvar, const char *name);

/* Releases `lock` and sleeps, as one step. Returns 0, -ETIMEDOUT or -EINTR, in every case holding the lock again. */
int condvar_wait_until(struct condvar *condvar, struct sleeplock *lock, uint64_t deadline);

void condvar_signal(struct condvar *condvar);
void condvar_broadcast(struct condvar *condvar);

static inline void condvar_wait(struct condvar *condvar, struct sleeplock *lock)
{
    condvar_wait_until(condvar, lock, WAIT_FOREVER);
}
