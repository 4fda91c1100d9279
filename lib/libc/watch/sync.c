/* Watches the calls on mutexes, condition variables, readers-writer locks, spinlocks, barriers and semaphores. */
#include <semaphore.h>
#include <stdio.h>
#include <threads.h>

#include "libc/thread/mutex.h"
#include "watch.h"

extern uint32_t spins_before_sleep;

static uint32_t mutex_flags(const pthread_mutex_t *mutex)
{
    uint32_t kind = mutex_of(mutex)->kind, type = kind & MUTEX_TYPE;

    return type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK || (kind & MUTEX_ROBUST) ? FLAG_CHECKED
                                                                                                        : 0;
}

static uint32_t semaphore_value(uintptr_t semaphore)
{
    int value = 0;

    sem_getvalue((sem_t *)semaphore, &value);
    return (uint32_t)value;
}

static bool call_is_on_semaphore(const struct watch_call *call)
{
    return call->kind >= EVENT_SEM_WAIT && call->kind <= EVENT_SEM_VALUE;
}

static void call_begin(struct watch_call *call)
{
    if (call_is_on_semaphore(call))
        call->value = semaphore_value(call->object);
    if ((watch_step(call) & WATCH_CONTROLLED) && (call->flags & FLAG_SPINLOCK))
        spins_before_sleep = 0;
}

/* The library has noted the wrapper as the place where the lock was taken. Reports should name the program's line. */
static void site_correct(uintptr_t *site, uintptr_t pc)
{
    if (address_is_in_library(*site))
        *site = pc;
}

static void sites_correct(const struct watch_call *call)
{
    struct thread_notes *notes = &thread_current()->notes;
    uintptr_t lock = call->kind == EVENT_COND_WAIT ? call->other : call->object;

    /* A readers-writer lock keeps its writer where a mutex keeps its holder. */
    if (call->kind != EVENT_READ_LOCK && !(call->flags & FLAG_SPINLOCK))
        site_correct(&((struct mutex *)lock)->holder.site, call->pc);
    for (int i = 0; i < NOTED_READ_LOCKS; i++)
        if (notes->read_locks[i].object == lock)
            site_correct(&notes->read_locks[i].site, call->pc);
}

/* Returns whether the call was a wait that should seem to have succeeded. */
static bool call_end(struct watch_call *call, int error)
{
    bool takes_lock = call->kind == EVENT_LOCK || call->kind == EVENT_READ_LOCK || call->kind == EVENT_WRITE_LOCK;

    if ((takes_lock && error == 0) || call->kind == EVENT_COND_WAIT)
        sites_correct(call);
    if (call_is_on_semaphore(call))
        call->value = semaphore_value(call->object);
    return call->kind != EVENT_INIT && (watch_done(call, error) & WATCH_SPURIOUS);
}

/* A cancelled condition wait has its mutex again by the time that the program's cleanup handlers run. */
static void call_cancelled(void *call)
{
    call_end(call, ECANCELED);
}

/* The four ways in which these functions say how they fared. */
#define RETURNS_ERROR  result
#define SETS_ERRNO     (result == 0 ? 0 : errno)
#define RETURNS_STATUS (result == thrd_success ? 0 : result == thrd_timedout ? ETIMEDOUT : EBUSY)
#define NEVER_FAILS    0

/* The first parameter is called `it`. What follows the event's kind goes into its struct watch_call. */
#define WATCHED(name, parameters, arguments, error, event, ...)                                                        \
    int __watched_##name parameters                                                                                    \
    {                                                                                                                  \
        struct watch_call call = WATCH_CALL(.kind = (event), .object = (uintptr_t)it, __VA_ARGS__);                    \
        int result;                                                                                                    \
                                                                                                                       \
        call_begin(&call);                                                                                             \
        pthread_cleanup_push(call_cancelled, &call);                                                                   \
        result = name arguments;                                                                                       \
        pthread_cleanup_pop(false);                                                                                    \
        return call_end(&call, error) ? 0 : result;                                                                    \
    }

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot have them. */
#define PLAIN(name, type, error, event, ...) WATCHED(name, (type * it), (it), error, event, __VA_ARGS__)
#define TIMED(name, type, error, event, more_flags)                                                                    \
    WATCHED(name, (type * it, const struct timespec *when), (it, when), error, event,                                  \
            .flags = FLAG_TIMED | (more_flags))
#define CLOCKED(name, type, error, event, more_flags)                                                                  \
    WATCHED(name, (type * it, clockid_t clock, const struct timespec *when), (it, clock, when), error, event,          \
            .flags = FLAG_TIMED | (more_flags))
#define INITIALIZES(name, type, setting_type, error, address_kind)                                                     \
    WATCHED(name, (type * it, setting_type setting), (it, setting), error, EVENT_INIT, .other = (address_kind))
/* NOLINTEND(bugprone-macro-parentheses) */
#define WITH_MUTEX(more_flags) .other = (uintptr_t)mutex, .flags = mutex_flags(mutex) | (more_flags)

/* clang-format off */
INITIALIZES(pthread_mutex_init, pthread_mutex_t, const pthread_mutexattr_t *, RETURNS_ERROR, ADDRESS_MUTEX)
PLAIN(pthread_mutex_destroy, pthread_mutex_t, RETURNS_ERROR, EVENT_DESTROY)
PLAIN(pthread_mutex_lock, pthread_mutex_t, RETURNS_ERROR, EVENT_LOCK, .flags = mutex_flags(it))
PLAIN(pthread_mutex_trylock, pthread_mutex_t, RETURNS_ERROR, EVENT_LOCK, .flags = FLAG_TRY)
TIMED(pthread_mutex_timedlock, pthread_mutex_t, RETURNS_ERROR, EVENT_LOCK, 0)
CLOCKED(pthread_mutex_clocklock, pthread_mutex_t, RETURNS_ERROR, EVENT_LOCK, 0)
PLAIN(pthread_mutex_unlock, pthread_mutex_t, RETURNS_ERROR, EVENT_UNLOCK, .flags = mutex_flags(it))

INITIALIZES(pthread_cond_init, pthread_cond_t, const pthread_condattr_t *, RETURNS_ERROR, ADDRESS_CONDITION)
PLAIN(pthread_cond_destroy, pthread_cond_t, RETURNS_ERROR, EVENT_DESTROY)
WATCHED(pthread_cond_wait, (pthread_cond_t *it, pthread_mutex_t *mutex), (it, mutex),
        RETURNS_ERROR, EVENT_COND_WAIT, WITH_MUTEX(0))
WATCHED(pthread_cond_timedwait, (pthread_cond_t *it, pthread_mutex_t *mutex, const struct timespec *when),
        (it, mutex, when), RETURNS_ERROR, EVENT_COND_WAIT, WITH_MUTEX(FLAG_TIMED))
WATCHED(pthread_cond_clockwait,
        (pthread_cond_t *it, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when),
        (it, mutex, clock, when), RETURNS_ERROR, EVENT_COND_WAIT, WITH_MUTEX(FLAG_TIMED))
PLAIN(pthread_cond_signal, pthread_cond_t, RETURNS_ERROR, EVENT_SIGNAL)
PLAIN(pthread_cond_broadcast, pthread_cond_t, RETURNS_ERROR, EVENT_BROADCAST)

INITIALIZES(pthread_rwlock_init, pthread_rwlock_t, const pthread_rwlockattr_t *, RETURNS_ERROR, ADDRESS_RWLOCK_WRITE)
PLAIN(pthread_rwlock_destroy, pthread_rwlock_t, RETURNS_ERROR, EVENT_DESTROY)
PLAIN(pthread_rwlock_rdlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_READ_LOCK)
PLAIN(pthread_rwlock_tryrdlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_READ_LOCK, .flags = FLAG_TRY)
TIMED(pthread_rwlock_timedrdlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_READ_LOCK, 0)
CLOCKED(pthread_rwlock_clockrdlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_READ_LOCK, 0)
PLAIN(pthread_rwlock_wrlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_WRITE_LOCK)
PLAIN(pthread_rwlock_trywrlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_WRITE_LOCK, .flags = FLAG_TRY)
TIMED(pthread_rwlock_timedwrlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_WRITE_LOCK, 0)
CLOCKED(pthread_rwlock_clockwrlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_WRITE_LOCK, 0)
PLAIN(pthread_rwlock_unlock, pthread_rwlock_t, RETURNS_ERROR, EVENT_RW_UNLOCK)

INITIALIZES(pthread_spin_init, pthread_spinlock_t, int, RETURNS_ERROR, ADDRESS_SPINLOCK)
PLAIN(pthread_spin_destroy, pthread_spinlock_t, RETURNS_ERROR, EVENT_DESTROY)
PLAIN(pthread_spin_lock, pthread_spinlock_t, RETURNS_ERROR, EVENT_LOCK, .flags = FLAG_SPINLOCK)
PLAIN(pthread_spin_trylock, pthread_spinlock_t, RETURNS_ERROR, EVENT_LOCK, .flags = FLAG_SPINLOCK | FLAG_TRY)
PLAIN(pthread_spin_unlock, pthread_spinlock_t, RETURNS_ERROR, EVENT_UNLOCK, .flags = FLAG_SPINLOCK)

WATCHED(pthread_barrier_init, (pthread_barrier_t *it, const pthread_barrierattr_t *attr, unsigned count),
        (it, attr, count), RETURNS_ERROR, EVENT_INIT, .other = ADDRESS_BARRIER, .value = count)
PLAIN(pthread_barrier_destroy, pthread_barrier_t, RETURNS_ERROR, EVENT_DESTROY)
PLAIN(pthread_barrier_wait, pthread_barrier_t, NEVER_FAILS, EVENT_BARRIER)

WATCHED(sem_init, (sem_t *it, int shared, unsigned value), (it, shared, value),
        SETS_ERRNO, EVENT_INIT, .other = ADDRESS_SEMAPHORE, .value = value)
PLAIN(sem_destroy, sem_t, SETS_ERRNO, EVENT_DESTROY)
PLAIN(sem_wait, sem_t, SETS_ERRNO, EVENT_SEM_WAIT)
PLAIN(sem_trywait, sem_t, SETS_ERRNO, EVENT_SEM_WAIT, .flags = FLAG_TRY)
TIMED(sem_timedwait, sem_t, SETS_ERRNO, EVENT_SEM_WAIT, 0)
CLOCKED(sem_clockwait, sem_t, SETS_ERRNO, EVENT_SEM_WAIT, 0)
PLAIN(sem_post, sem_t, SETS_ERRNO, EVENT_SEM_POST)
WATCHED(sem_getvalue, (sem_t *it, int *value), (it, value), SETS_ERRNO, EVENT_SEM_VALUE, .second = (uintptr_t)value)

INITIALIZES(mtx_init, mtx_t, int, RETURNS_STATUS, ADDRESS_MUTEX)
PLAIN(mtx_lock, mtx_t, RETURNS_STATUS, EVENT_LOCK, .flags = mutex_flags(it))
PLAIN(mtx_trylock, mtx_t, RETURNS_STATUS, EVENT_LOCK, .flags = FLAG_TRY)
TIMED(mtx_timedlock, mtx_t, RETURNS_STATUS, EVENT_LOCK, 0)
PLAIN(mtx_unlock, mtx_t, RETURNS_STATUS, EVENT_UNLOCK, .flags = mutex_flags(it))
PLAIN(cnd_init, cnd_t, RETURNS_STATUS, EVENT_INIT, .other = ADDRESS_CONDITION)
WATCHED(cnd_wait, (cnd_t *it, mtx_t *mutex), (it, mutex), RETURNS_STATUS, EVENT_COND_WAIT, WITH_MUTEX(0))
WATCHED(cnd_timedwait, (cnd_t *it, mtx_t *mutex, const struct timespec *when), (it, mutex, when),
        RETURNS_STATUS, EVENT_COND_WAIT, WITH_MUTEX(FLAG_TIMED))
PLAIN(cnd_signal, cnd_t, RETURNS_STATUS, EVENT_SIGNAL)
PLAIN(cnd_broadcast, cnd_t, RETURNS_STATUS, EVENT_BROADCAST)
ALIAS(__watched_mtx_destroy, __watched_pthread_mutex_destroy);
ALIAS(__watched_cnd_destroy, __watched_pthread_cond_destroy);
/* clang-format on */
