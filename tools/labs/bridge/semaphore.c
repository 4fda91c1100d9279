/* Makes a student's semaphore the one that programs get. */
#include "bridge.h"

#include "sync/semaphore.h"

BRIDGE(semaphore_init);
BRIDGE(semaphore_wait_until);
BRIDGE(semaphore_post);
BRIDGE(semaphore_value);

void __wrap_semaphore_init(struct semaphore *semaphore, const char *name, int value)
{
    __real_semaphore_init(semaphore, name, value);
    bridge_attach(&semaphore->guard, name, value);
}

int __wrap_semaphore_wait_until(struct semaphore *semaphore, uint64_t deadline)
{
    return is_bridged(&semaphore->guard) ? bridge_call_until(SLOT_ACQUIRE, &semaphore->guard, deadline)
                                         : __real_semaphore_wait_until(semaphore, deadline);
}

int __wrap_semaphore_post(struct semaphore *semaphore)
{
    return is_bridged(&semaphore->guard) ? bridge_call(SLOT_RELEASE, &semaphore->guard)
                                         : __real_semaphore_post(semaphore);
}

int __wrap_semaphore_value(struct semaphore *semaphore)
{
    return is_bridged(&semaphore->guard) ? bridge_call(SLOT_VALUE, &semaphore->guard)
                                         : __real_semaphore_value(semaphore);
}
