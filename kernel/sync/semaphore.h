/* The counting semaphore: a number of units. Wait takes one, sleeping until there is one; post adds one.
 *
 * It has no owner, and a post that nobody waits for is remembered. The most urgent waiter is served first, and among
 * equals the longest. An interrupt handler may post, or try to wait.
 */
#pragma once

#include "sched/waitqueue.h"

struct semaphore {
    struct spinlock guard; /* guards value and waiters */
    int value;             /* never negative; if it is positive, nobody waits */
    struct waitqueue waiters;
    const char *name;
};

#define SEMAPHORE_LIMIT INT32_MAX

#define SEMAPHORE_INIT(semaphore_name, units)                                                                          \
    {                                                                                                                  \
        .guard = SPINLOCK_INIT("semaphore guard"), .value = (units), .waiters = WAITQUEUE_INIT(semaphore_name),        \
        .name = (semaphore_name)                                                                                       \
    }

void semaphore_init(struct semaphore *semaphore, const char *name, int value);

/* Returns 0 with a unit, or -ETIMEDOUT or -EINTR without one. */
int semaphore_wait_until(struct semaphore *semaphore, uint64_t deadline);

/* Returns 0, or -EOVERFLOW if the value is at SEMAPHORE_LIMIT. */
int semaphore_post(struct semaphore *semaphore);

/* The value as Dijkstra counts it: the free units, or minus the number of waiters. */
int semaphore_value(struct semaphore *semaphore);

static inline void semaphore_wait(struct semaphore *semaphore)
{
    semaphore_wait_until(semaphore, WAIT_FOREVER);
}

static inline bool semaphore_try_wait(struct semaphore *semaphore)
{
    return semaphore_wait_until(semaphore, NO_WAIT) == 0;
}
