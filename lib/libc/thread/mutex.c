/* The mutex: one word, which the kernel hears of only when a thread has to sleep or be woken.
 *
 * Unlike the kernel's sleep lock, it is not handed over. Unlock frees it and wakes a sleeper, who then competes with
 * any newcomer. That is fast, because a running thread need not wait for a sleeping one, and it is unfair.
 */
#include "mutex.h"

static ALWAYS_INLINE void mutex_note_holder(struct mutex *mutex, uintptr_t site)
{
    mutex->holder = (struct holder_notes){thread_current()->notes.tid, site};
}

ALWAYS_INLINE int mutex_plain_try(struct mutex *mutex, uintptr_t site)
{
    uint32_t expected = MUTEX_FREE;

    if (!atomic_compare_exchange_strong(&mutex->state, &expected, MUTEX_LOCKED))
        return EBUSY;
    mutex_note_holder(mutex, site);
    return 0;
}

static NEVER_INLINE int mutex_wait(struct mutex *mutex, const struct timeout *timeout, uintptr_t site)
{
    struct wait wait = {ADDRESS_MUTEX, mutex, &mutex->holder, timeout, .is_cancellable = false};

    for (int pauses = 0; pause_before_sleeping(&pauses);)
        if (mutex_plain_try(mutex, site) == 0)
            return 0;

    /* We cannot know whether others sleep behind us, so we leave the mutex marked as contended when we get it. */
    while (atomic_exchange(&mutex->state, MUTEX_CONTENDED) != MUTEX_FREE) {
        int error = word_wait(&mutex->state, MUTEX_CONTENDED, &wait);
        if (error != 0)
            return error;
    }
    mutex_note_holder(mutex, site);
    return 0;
}

ALWAYS_INLINE int mutex_plain_lock(struct mutex *mutex, const struct timeout *timeout, uintptr_t site)
{
    return mutex_plain_try(mutex, site) == 0 ? 0 : mutex_wait(mutex, timeout, site);
}

ALWAYS_INLINE void mutex_plain_unlock(struct mutex *mutex)
{
    mutex->holder.tid = 0;
    /* After the exchange another thread may take the mutex, destroy it and free it, so we read nothing more. */
    if (atomic_exchange(&mutex->state, MUTEX_FREE) == MUTEX_CONTENDED)
        word_wake_one(&mutex->state);
}

ALWAYS_INLINE int mutex_lock(struct mutex *mutex, const struct timeout *timeout, uintptr_t site)
{
    if (mutex->kind & MUTEX_IS_CHECKED)
        return mutex_checked_lock(mutex, true, timeout, site);
    return mutex_plain_lock(mutex, timeout, site);
}

ALWAYS_INLINE int mutex_try(struct mutex *mutex, uintptr_t site)
{
    if (mutex->kind & MUTEX_IS_CHECKED)
        return mutex_checked_lock(mutex, false, NULL, site);
    return mutex_plain_try(mutex, site);
}

ALWAYS_INLINE int mutex_unlock(struct mutex *mutex)
{
    if (mutex->kind & MUTEX_IS_CHECKED)
        return mutex_checked_unlock(mutex);
    mutex_plain_unlock(mutex);
    return 0;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attr)
{
    uint32_t kind = attr != NULL ? (uint32_t)attr->__kind : 0;

    /* The library learns when a thread of its own process ends, but not when another process does. */
    if ((kind & MUTEX_ROBUST) && (kind & MUTEX_SHARED))
        return ENOTSUP;
    *mutex_of(mutex) = (struct mutex){.kind = kind};
    return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    if (mutex_of(mutex)->state != MUTEX_FREE)
        return EBUSY;
    mutex_of(mutex)->kind = MUTEX_DESTROYED;
    return 0;
}

FAST_PATH int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return mutex_lock(mutex_of(mutex), NULL, CALLER_ADDRESS());
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    return mutex_try(mutex_of(mutex), CALLER_ADDRESS());
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *when)
{
    return mutex_lock(mutex_of(mutex), &(struct timeout){CLOCK_REALTIME, when}, CALLER_ADDRESS());
}

int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when)
{
    if (!clock_can_time_waits(clock))
        return EINVAL;
    return mutex_lock(mutex_of(mutex), &(struct timeout){clock, when}, CALLER_ADDRESS());
}

FAST_PATH int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    return mutex_unlock(mutex_of(mutex));
}
