/* Makes a student's sleep lock, or inheritance lock, the sleep lock that programs get. */
#include "bridge.h"

#include "sync/sleeplock.h"

BRIDGE(sleeplock_init);
BRIDGE(sleeplock_acquire_until);
BRIDGE(sleeplock_release);

void __wrap_sleeplock_init(struct sleeplock *lock, const char *name)
{
    __real_sleeplock_init(lock, name);
    bridge_attach(&lock->guard, name, 0);
}

/* The owner is kept up to date for sleeplock_is_held. It excludes nobody. */
int __wrap_sleeplock_acquire_until(struct sleeplock *lock, uint64_t deadline)
{
    if (!is_bridged(&lock->guard))
        return __real_sleeplock_acquire_until(lock, deadline);
    int result = bridge_call_until(SLOT_ACQUIRE, &lock->guard, deadline);
    if (result == 0)
        lock->owner = current_thread();
    return result;
}

void __wrap_sleeplock_release(struct sleeplock *lock)
{
    if (is_bridged(&lock->guard)) {
        lock->owner = NULL;
        bridge_call(SLOT_RELEASE, &lock->guard);
    } else {
        __real_sleeplock_release(lock);
    }
}
