/* The inside of a pthread_cond_t. */
#pragma once

#include "mutex.h"

struct waiter;

/* The guard protects all that follows it. */
struct condition {
    pthread_condattr_t attr;
    struct library_lock guard;

    /* Within one process, waiters stand in a list: condition.c. */
    struct waiter *_Atomic first;
    struct waiter *last;
    bool is_being_destroyed;

    /* Between processes, they draw tickets: condition_shared.c. */
    _Atomic uint32_t next_ticket, oldest_ticket;
    uint64_t abandoned; /* bit N stands for oldest_ticket + N */
    struct visitors visitors;
};

_Static_assert(sizeof(struct condition) <= sizeof(pthread_cond_t), "struct condition lies over pthread_cond_t");

static inline struct condition *condition_of(pthread_cond_t *cond)
{
    return (struct condition *)cond;
}

int condition_wait(struct condition *condition, struct mutex *mutex, const struct timeout *timeout, uintptr_t site);

/* Unlocks the mutex and sleeps. Returns 0 after a signal, ETIMEDOUT or ECANCELED; or EPERM or EINVAL from the unlock.
 */
int shared_condition_sleep(struct condition *condition, struct mutex *mutex, const struct wait *wait);
void shared_condition_wake(struct condition *condition, bool wakes_all);
int shared_condition_destroy(struct condition *condition);
