/* The counting semaphore. */
#include "sync/semaphore.h"

#include "check/locks.h"

void semaphore_init(struct semaphore *semaphore, const char *name, int value)
{
    *semaphore = (struct semaphore)SEMAPHORE_INIT(name, value);
}

int semaphore_wait_until(struct semaphore *semaphore, uint64_t deadline)
{
    int result = 0;
    check_may_sleep(semaphore->name, deadline);
    spinlock_acquire(&semaphore->guard);
    if (semaphore->value > 0)
        semaphore->value--;
    else
        result = waitqueue_sleep(&semaphore->waiters, &semaphore->guard, deadline);
    spinlock_release(&semaphore->guard);
    return result;
}

int semaphore_post(struct semaphore *semaphore)
{
    int result = 0;
    spinlock_acquire(&semaphore->guard);
    if (semaphore->value == SEMAPHORE_LIMIT)
        result = -EOVERFLOW;
    else if (waitqueue_wake_one(&semaphore->waiters) == NULL)
        /* A waiter would have got the unit directly. Had it passed through the value, a newcomer could take it. */
        semaphore->value++;
    spinlock_release(&semaphore->guard);
    return result;
}

int semaphore_value(struct semaphore *semaphore)
{
    spinlock_acquire(&semaphore->guard);
    int value = semaphore->value - semaphore->waiters.length;
    spinlock_release(&semaphore->guard);
    return value;
}
