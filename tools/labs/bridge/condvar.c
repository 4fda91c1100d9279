/* Makes a student's condition variable the one that programs get. */
#include "bridge.h"

#include "sync/condvar.h"

BRIDGE(condvar_init);
BRIDGE(condvar_wait_until);
BRIDGE(condvar_signal);
BRIDGE(condvar_broadcast);

void __wrap_condvar_init(struct condvar *condvar, const char *name)
{
    __real_condvar_init(condvar, name);
    bridge_attach(&condvar->guard, name, 0);
}

int __wrap_condvar_wait_until(struct condvar *condvar, struct sleeplock *lock, uint64_t deadline)
{
    if (!is_bridged(&condvar->guard))
        return __real_condvar_wait_until(condvar, lock, deadline);
    return SOLUTION_CALL(SLOT_ACQUIRE, (void *, struct sleeplock *, uint64_t), condvar->guard.holder, lock, deadline);
}

void __wrap_condvar_signal(struct condvar *condvar)
{
    if (is_bridged(&condvar->guard))
        bridge_call(SLOT_RELEASE, &condvar->guard);
    else
        __real_condvar_signal(condvar);
}

void __wrap_condvar_broadcast(struct condvar *condvar)
{
    if (is_bridged(&condvar->guard))
        bridge_call(SLOT_BROADCAST, &condvar->guard);
    else
        __real_condvar_broadcast(condvar);
}
