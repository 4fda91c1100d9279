/* The sleep lock: mutual exclusion whose waiters give up the CPU.
 *
 * It has an owner, who alone may release it, who may sleep while holding it, and who must not take it again.
 * Release hands it straight to the longest waiter, so nobody can be overtaken. Not for interrupt handlers.
 */
#include "check/panic.h"
#include "sched/waitqueue.h"

/* These fields are a suggestion. Change them as you like: the grader never looks inside. */
struct sleeplock {
    struct spinlock guard; /* guards owner and waiters */
    struct thread *owner;  /* NULL if free, and then nobody waits */
    struct waitqueue waiters;
    const char *name;
};

#define SLEEPLOCK_INIT(lock_name)                                                                                      \
    {                                                                                                                  \
        .guard = SPINLOCK_INIT("sleep lock guard"), .waiters = WAITQUEUE_INIT(lock_name), .name = (lock_name)          \
    }

void sleeplock_init(struct sleeplock *lock, const char *name)
{
    *lock = (struct sleeplock)SLEEPLOCK_INIT(name);
}

/* Returns 0 with the lock, or -ETIMEDOUT or -EINTR without it. */
int sleeplock_acquire_until(struct sleeplock *lock, uint64_t deadline)
{
    int result = 0;
    spinlock_acquire(&lock->guard);
    if (lock->owner == NULL)
        lock->owner = current_thread();
    else
        result = waitqueue_sleep(&lock->waiters, &lock->guard, deadline);
    spinlock_release(&lock->guard);
    return result;
}

void sleeplock_release(struct sleeplock *lock)
{
    if (lock->owner != current_thread())
        panic("not the owner of %s", lock->name);
    spinlock_acquire(&lock->guard);
    lock->owner = waitqueue_wake_one(&lock->waiters);
    spinlock_release(&lock->guard);
}
