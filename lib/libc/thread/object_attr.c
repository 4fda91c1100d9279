/* The attributes with which mutexes, condition variables, readers-writer locks and barriers are created. */
#include "mutex.h"

static bool sharing_is_valid(int shared)
{
    return shared == PTHREAD_PROCESS_PRIVATE || shared == PTHREAD_PROCESS_SHARED;
}

static int value_give(int *destination, int value)
{
    *destination = value;
    return 0;
}

static int value_take(int *setting, int value, bool is_valid)
{
    return is_valid ? value_give(setting, value) : EINVAL;
}

static int kind_change(pthread_mutexattr_t *attr, int field, int bits, bool is_valid)
{
    return value_take(&attr->__kind, (attr->__kind & ~field) | (bits & field), is_valid);
}

int pthread_mutexattr_init(pthread_mutexattr_t *attr)
{
    *attr = (pthread_mutexattr_t){0};
    return 0;
}

int pthread_mutexattr_destroy(pthread_mutexattr_t *attr)
{
    return attr == NULL ? EINVAL : 0;
}

int pthread_mutexattr_settype(pthread_mutexattr_t *attr, int type)
{
    return kind_change(attr, MUTEX_TYPE, type, type >= 0 && type <= PTHREAD_MUTEX_ADAPTIVE_NP);
}

int pthread_mutexattr_gettype(const pthread_mutexattr_t *attr, int *type)
{
    return value_give(type, attr->__kind & MUTEX_TYPE);
}

int pthread_mutexattr_setpshared(pthread_mutexattr_t *attr, int shared)
{
    return kind_change(attr, MUTEX_SHARED, shared ? MUTEX_SHARED : 0, sharing_is_valid(shared));
}

int pthread_mutexattr_getpshared(const pthread_mutexattr_t *attr, int *shared)
{
    return value_give(shared, (attr->__kind & MUTEX_SHARED) != 0);
}

int pthread_mutexattr_setprotocol(pthread_mutexattr_t *attr, int protocol)
{
    int bits = protocol == PTHREAD_PRIO_INHERIT ? MUTEX_INHERITS : 0;

    if (protocol == PTHREAD_PRIO_PROTECT)
        bits = MUTEX_HAS_CEILING;
    return kind_change(attr, MUTEX_INHERITS | MUTEX_HAS_CEILING, bits, bits != 0 || protocol == PTHREAD_PRIO_NONE);
}

int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *attr, int *protocol)
{
    if (attr->__kind & MUTEX_INHERITS)
        return value_give(protocol, PTHREAD_PRIO_INHERIT);
    return value_give(protocol, attr->__kind & MUTEX_HAS_CEILING ? PTHREAD_PRIO_PROTECT : PTHREAD_PRIO_NONE);
}

int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attr, int ceiling)
{
    if (!scheduling_is_valid(SCHED_FIFO, ceiling))
        return EINVAL;
    return kind_change(attr, MUTEX_CEILING, ceiling << MUTEX_CEILING_SHIFT, true);
}

int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *attr, int *ceiling)
{
    return value_give(ceiling, kind_ceiling((uint32_t)attr->__kind));
}

int pthread_mutexattr_setrobust(pthread_mutexattr_t *attr, int robust)
{
    bool is_valid = robust == PTHREAD_MUTEX_STALLED || robust == PTHREAD_MUTEX_ROBUST;

    return kind_change(attr, MUTEX_ROBUST, robust ? MUTEX_ROBUST : 0, is_valid);
}

int pthread_mutexattr_getrobust(const pthread_mutexattr_t *attr, int *robust)
{
    return value_give(robust, (attr->__kind & MUTEX_ROBUST) != 0);
}

int pthread_condattr_init(pthread_condattr_t *attr)
{
    *attr = (pthread_condattr_t){0};
    return 0;
}

int pthread_condattr_destroy(pthread_condattr_t *attr)
{
    return attr == NULL ? EINVAL : 0;
}

int pthread_condattr_setclock(pthread_condattr_t *attr, clockid_t clock)
{
    if (!clock_can_time_waits(clock))
        return EINVAL;
    attr->__clock = (short)clock;
    return 0;
}

int pthread_condattr_getclock(const pthread_condattr_t *attr, clockid_t *clock)
{
    return value_give(clock, attr->__clock);
}

int pthread_condattr_setpshared(pthread_condattr_t *attr, int shared)
{
    if (!sharing_is_valid(shared))
        return EINVAL;
    attr->__shared = (short)shared;
    return 0;
}

int pthread_condattr_getpshared(const pthread_condattr_t *attr, int *shared)
{
    return value_give(shared, attr->__shared);
}

int pthread_rwlockattr_init(pthread_rwlockattr_t *attr)
{
    *attr = (pthread_rwlockattr_t){0};
    return 0;
}

int pthread_rwlockattr_destroy(pthread_rwlockattr_t *attr)
{
    return attr == NULL ? EINVAL : 0;
}

int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *attr, int shared)
{
    return value_take(&attr->__shared, shared, sharing_is_valid(shared));
}

int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *attr, int *shared)
{
    return value_give(shared, attr->__shared);
}

int pthread_rwlockattr_setkind_np(pthread_rwlockattr_t *attr, int kind)
{
    return value_take(&attr->__kind, kind, kind >= 0 && kind <= PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
}

int pthread_rwlockattr_getkind_np(const pthread_rwlockattr_t *attr, int *kind)
{
    return value_give(kind, attr->__kind);
}

int pthread_barrierattr_init(pthread_barrierattr_t *attr)
{
    *attr = (pthread_barrierattr_t){0};
    return 0;
}

int pthread_barrierattr_destroy(pthread_barrierattr_t *attr)
{
    return attr == NULL ? EINVAL : 0;
}

int pthread_barrierattr_setpshared(pthread_barrierattr_t *attr, int shared)
{
    return value_take(&attr->__shared, shared, sharing_is_valid(shared));
}

int pthread_barrierattr_getpshared(const pthread_barrierattr_t *attr, int *shared)
{
    return value_give(shared, attr->__shared);
}
