/* Makes a student's readers-writer lock the one that programs get. It has no static initialiser, so that is all. */
#include "bridge.h"

#include "sync/rwlock.h"

BRIDGE(rwlock_init);
BRIDGE(rwlock_read_until);
BRIDGE(rwlock_write_until);
BRIDGE(rwlock_release);

void __wrap_rwlock_init(struct rwlock *lock, const char *name, enum rwlock_policy policy)
{
    __real_rwlock_init(lock, name, policy);
    bridge_attach(&lock->guard, name, (int)policy);
}

int __wrap_rwlock_read_until(struct rwlock *lock, uint64_t deadline)
{
    return bridge_call_until(SLOT_READ, &lock->guard, deadline);
}

int __wrap_rwlock_write_until(struct rwlock *lock, uint64_t deadline)
{
    return bridge_call_until(SLOT_ACQUIRE, &lock->guard, deadline);
}

void __wrap_rwlock_release(struct rwlock *lock)
{
    bridge_call(SLOT_RELEASE, &lock->guard);
}
