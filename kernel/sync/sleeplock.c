/* The sleep lock. */
#include "sync/sleeplock.h"

#include "check/locks.h"

void sleeplock_init(struct sleeplock *lock, const char *name)
{
    *lock = (struct sleeplock)SLEEPLOCK_INIT(name);
}

int sleeplock_acquire_until(struct sleeplock *lock, uint64_t deadline)
{
    int result = 0;
    check_sleeplock_wanted(lock, deadline);
    spinlock_acquire(&lock->guard);
    if (lock->owner == NULL)
        lock->owner = current_thread();
    else
        /* No loop: the releaser names us as the owner when it wakes us, so the lock is never free in between. */
        result = waitqueue_sleep(&lock->waiters, &lock->guard, deadline);
    spinlock_release(&lock->guard);
    check_sleeplock_taken(lock, result);
    return result;
}

void sleeplock_release(struct sleeplock *lock)
{
    check_sleeplock_release(lock);
    spinlock_acquire(&lock->guard);
    lock->owner = waitqueue_wake_one(&lock->waiters);
    spinlock_release(&lock->guard);
}
