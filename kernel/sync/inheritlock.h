/* The sleep lock with priority inheritance: its owner runs at the priority of the most urgent thread that it delays.
 *
 * Without that, an urgent waiter is delayed by every thread more urgent than the owner, for as long as they care to
 * run. The loan passes along a chain: if the owner itself waits for such a lock, that lock's owner gets it too. It ends
 * when the lock is released or the waiter gives up, and the owner keeps only what its other locks' waiters lend it.
 *
 * Otherwise it is like the sleep lock: only the owner may release it, and release hands it straight to the most urgent
 * waiter, or among equals the longest. Not for interrupt handlers.
 */
#pragma once

#include "sched/waitqueue.h"

/* A chain crosses many locks, so one guard in inheritlock.c serves them all. It also guards each thread's
 * borrowed_priority, wanted_lock and owned_locks.
 */
struct inheritlock {
    struct thread *owner;   /* NULL if free, and then nobody waits */
    struct link owner_link; /* in the owner's owned_locks */
    struct waitqueue waiters;
    const char *name;
};

void inheritlock_init(struct inheritlock *lock, const char *name);

/* Returns 0 with the lock, or -ETIMEDOUT or -EINTR without it. */
int inheritlock_acquire_until(struct inheritlock *lock, uint64_t deadline);

void inheritlock_release(struct inheritlock *lock);

/* As scheduler_set_priority, for a thread that may be waiting for such a lock: its loan changes with it. */
void inheritlock_set_priority(struct thread *thread, int priority);

/* Makes a thread the owner without its asking, or with NULL frees a lock that nobody waits for. Programs take a free
 * mutex without telling the kernel, which has to catch up when somebody else wants it.
 */
void inheritlock_assign(struct inheritlock *lock, struct thread *owner);

static inline void inheritlock_acquire(struct inheritlock *lock)
{
    inheritlock_acquire_until(lock, WAIT_FOREVER);
}
