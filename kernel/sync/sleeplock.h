/* The sleep lock: mutual exclusion whose waiters give up the CPU.
 *
 * It has an owner, who alone may release it, who may sleep while holding it, and who must not take it again.
 * Release hands it straight to the most urgent waiter, or among equals the longest, so a newcomer cannot slip in
 * between. Not for interrupt handlers.
 */
#pragma once

#include "sched/waitqueue.h"

struct sleeplock {
    struct spinlock guard; /* guards owner and waiters */
    struct thread *owner;  /* NULL if free, and then nobody waits */
    struct waitqueue waiters;
    const char *name;

    /* These belong to check/locks.c. */
    uint8_t order_class;
    struct sleeplock *next_held;
};

#define SLEEPLOCK_INIT(lock_name)                                                                                      \
    {                                                                                                                  \
        .guard = SPINLOCK_INIT("sleep lock guard"), .waiters = WAITQUEUE_INIT(lock_name), .name = (lock_name)          \
    }

void sleeplock_init(struct sleeplock *lock, const char *name);

/* Returns 0 with the lock, or -ETIMEDOUT or -EINTR without it. */
int sleeplock_acquire_until(struct sleeplock *lock, uint64_t deadline);

void sleeplock_release(struct sleeplock *lock);

static inline void sleeplock_acquire(struct sleeplock *lock)
{
    sleeplock_acquire_until(lock, WAIT_FOREVER);
}

static inline bool sleeplock_try_acquire(struct sleeplock *lock)
{
    return sleeplock_acquire_until(lock, NO_WAIT) == 0;
}

/* Whether the caller holds it. That needs no guard: the answer cannot change while the caller is awake. */
static inline bool sleeplock_is_held(const struct sleeplock *lock)
{
    return lock->owner == current_thread();
}
