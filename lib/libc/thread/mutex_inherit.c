/* The mutex with priority inheritance. Its word names the owner, so that the kernel knows whom to lend a priority. */
#include "mutex.h"

/* A failed try comes to the kernel too if others wait, because then only the kernel knows whether it is free. */
static int inherit_wait(struct mutex *mutex, bool may_wait, const struct timeout *timeout)
{
    struct wait wait = {ADDRESS_MUTEX, mutex, &mutex->holder, timeout, .is_cancellable = false};
    struct address_wait request;

    if (!wait_describe(&request, &mutex->state, &wait))
        return EINVAL;
    if (!may_wait)
        request.deadline = 0;
    int error = (int)-system_call(SYS_INHERIT_LOCK, (uintptr_t)&request, 0, 0);
    return error == ETIMEDOUT && !may_wait ? EBUSY : error;
}

int mutex_inherit_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site)
{
    int tid = thread_current()->notes.tid, error = EAGAIN;

    while (error == EAGAIN || error == EINTR) {
        uint32_t seen = MUTEX_FREE;
        if (atomic_compare_exchange_strong(&mutex->state, &seen, (uint32_t)tid))
            error = 0;
        else if (!may_wait && !(seen & INHERIT_CONTENDED))
            error = EBUSY;
        else if (atomic_compare_exchange_strong(&mutex->state, &seen, seen | INHERIT_CONTENDED))
            error = inherit_wait(mutex, may_wait, timeout);
    }
    if (error == 0)
        mutex->holder = (struct holder_notes){tid, site};
    return error;
}

void mutex_inherit_unlock(struct mutex *mutex)
{
    uint32_t mine = (uint32_t)thread_current()->notes.tid;

    mutex->holder.tid = 0;
    if (!atomic_compare_exchange_strong(&mutex->state, &mine, MUTEX_FREE))
        system_call(SYS_INHERIT_UNLOCK, (uintptr_t)&mutex->state, 0, 0);
}
