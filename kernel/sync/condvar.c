/* The Mesa condition variable. */
#include "sync/condvar.h"

#include "check/locks.h"

void condvar_init(struct condvar *condvar, const char *name)
{
    *condvar = (struct condvar)CONDVAR_INIT(name);
}

int condvar_wait_until(struct condvar *condvar, struct sleeplock *lock, uint64_t deadline)
{
    check_may_sleep(condvar->name, deadline);

    /* The guard comes first. Whoever gets the lock next needs the guard to signal, and by then we are in the queue. */
    spinlock_acquire(&condvar->guard);
    sleeplock_release(lock);
    int result = waitqueue_sleep(&condvar->waiters, &condvar->guard, deadline);
    spinlock_release(&condvar->guard);

    sleeplock_acquire(lock);
    return result;
}

void condvar_signal(struct condvar *condvar)
{
    spinlock_acquire(&condvar->guard);
    waitqueue_wake_one(&condvar->waiters);
    spinlock_release(&condvar->guard);
}

void condvar_broadcast(struct condvar *condvar)
{
    spinlock_acquire(&condvar->guard);
    waitqueue_wake_all(&condvar->waiters);
    spinlock_release(&condvar->guard);
}
