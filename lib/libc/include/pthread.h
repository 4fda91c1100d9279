/* POSIX threads. Unless said otherwise, these calls return 0 or an error number, and leave errno alone. */
#pragma once

#include <bits/pthread_types.h>
#include <bits/thread_limits.h>
#include <sched.h>
#include <time.h>

/* Threads. */

#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_INHERIT_SCHED   0
#define PTHREAD_EXPLICIT_SCHED  1
#define PTHREAD_SCOPE_SYSTEM    0
#define PTHREAD_SCOPE_PROCESS   1
#define PTHREAD_PROCESS_PRIVATE 0
#define PTHREAD_PROCESS_SHARED  1

int pthread_create(pthread_t *__thread_id, const pthread_attr_t *__attr, void *(*__routine)(void *), void *__argument);
void pthread_exit(void *__result) __attribute__((__noreturn__));
int pthread_join(pthread_t __thread_id, void **__result);
int pthread_tryjoin_np(pthread_t __thread_id, void **__result);
int pthread_timedjoin_np(pthread_t __thread_id, void **__result, const struct timespec *__when);
int pthread_clockjoin_np(pthread_t __thread_id, void **__result, clockid_t __clock, const struct timespec *__when);
int pthread_detach(pthread_t __thread_id);
pthread_t pthread_self(void);
int pthread_equal(pthread_t __first, pthread_t __second);
int pthread_yield(void);
int pthread_atfork(void (*__prepare)(void), void (*__parent)(void), void (*__child)(void));

int pthread_setschedparam(pthread_t __thread_id, int __policy, const struct sched_param *__param);
int pthread_getschedparam(pthread_t __thread_id, int *__policy, struct sched_param *__param);
int pthread_setschedprio(pthread_t __thread_id, int __priority);
int pthread_setaffinity_np(pthread_t __thread_id, size_t __size, const cpu_set_t *__set);
int pthread_getaffinity_np(pthread_t __thread_id, size_t __size, cpu_set_t *__set);
int pthread_setname_np(pthread_t __thread_id, const char *__name);
int pthread_getname_np(pthread_t __thread_id, char *__name, size_t __size);
int pthread_getattr_np(pthread_t __thread_id, pthread_attr_t *__attr);
int pthread_getcpuclockid(pthread_t __thread_id, clockid_t *__clock);
int pthread_setconcurrency(int __level);
int pthread_getconcurrency(void);

int pthread_attr_init(pthread_attr_t *__attr);
int pthread_attr_destroy(pthread_attr_t *__attr);
int pthread_attr_setdetachstate(pthread_attr_t *__attr, int __state);
int pthread_attr_getdetachstate(const pthread_attr_t *__attr, int *__state);
int pthread_attr_setstacksize(pthread_attr_t *__attr, size_t __size);
int pthread_attr_getstacksize(const pthread_attr_t *__attr, size_t *__size);
int pthread_attr_setstack(pthread_attr_t *__attr, void *__stack, size_t __size);
int pthread_attr_getstack(const pthread_attr_t *__attr, void **__stack, size_t *__size);
int pthread_attr_setstackaddr(pthread_attr_t *__attr, void *__top);
int pthread_attr_getstackaddr(const pthread_attr_t *__attr, void **__top);
int pthread_attr_setguardsize(pthread_attr_t *__attr, size_t __size);
int pthread_attr_getguardsize(const pthread_attr_t *__attr, size_t *__size);
int pthread_attr_setscope(pthread_attr_t *__attr, int __scope);
int pthread_attr_getscope(const pthread_attr_t *__attr, int *__scope);
int pthread_attr_setinheritsched(pthread_attr_t *__attr, int __inherit);
int pthread_attr_getinheritsched(const pthread_attr_t *__attr, int *__inherit);
int pthread_attr_setschedpolicy(pthread_attr_t *__attr, int __policy);
int pthread_attr_getschedpolicy(const pthread_attr_t *__attr, int *__policy);
int pthread_attr_setschedparam(pthread_attr_t *__attr, const struct sched_param *__param);
int pthread_attr_getschedparam(const pthread_attr_t *__attr, struct sched_param *__param);
int pthread_attr_setaffinity_np(pthread_attr_t *__attr, size_t __size, const cpu_set_t *__set);
int pthread_attr_getaffinity_np(const pthread_attr_t *__attr, size_t __size, cpu_set_t *__set);

/* Cancellation. */

#define PTHREAD_CANCEL_ENABLE       0
#define PTHREAD_CANCEL_DISABLE      1
#define PTHREAD_CANCEL_DEFERRED     0
#define PTHREAD_CANCEL_ASYNCHRONOUS 1
#define PTHREAD_CANCELED            ((void *)-1)

int pthread_cancel(pthread_t __thread_id);
int pthread_setcancelstate(int __state, int *__earlier);
int pthread_setcanceltype(int __type, int *__earlier);
void pthread_testcancel(void);

struct __cleanup {
    void (*__routine)(void *);
    void *__argument;
    struct __cleanup *__outer;
};

void __cleanup_push(struct __cleanup *__entry, void (*__routine)(void *), void *__argument);
void __cleanup_pop(struct __cleanup *__entry, int __execute);

#define pthread_cleanup_push(routine, argument)                                                                        \
    do {                                                                                                               \
        struct __cleanup __cleanup_entry;                                                                              \
        __cleanup_push(&__cleanup_entry, routine, argument);                                                           \
        {

/* The empty statement lets a label stand just before the pop. */
#define pthread_cleanup_pop(execute)                                                                                   \
    ;                                                                                                                  \
    }                                                                                                                  \
    __cleanup_pop(&__cleanup_entry, execute);                                                                          \
    }                                                                                                                  \
    while (0)

#define pthread_cleanup_push_defer_np(routine, argument)                                                               \
    do {                                                                                                               \
        int __cancel_type;                                                                                             \
        pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &__cancel_type);                                                \
    pthread_cleanup_push(routine, argument)

#define pthread_cleanup_pop_restore_np(execute)                                                                        \
    pthread_cleanup_pop(execute);                                                                                      \
    pthread_setcanceltype(__cancel_type, 0);                                                                           \
    }                                                                                                                  \
    while (0)

/* Once, and keys. */

#define PTHREAD_ONCE_INIT 0

int pthread_once(pthread_once_t *__once, void (*__routine)(void));
int pthread_key_create(pthread_key_t *__key, void (*__destructor)(void *));
int pthread_key_delete(pthread_key_t __key);
int pthread_setspecific(pthread_key_t __key, const void *__value);
void *pthread_getspecific(pthread_key_t __key);

/* Mutexes. */

#define PTHREAD_MUTEX_NORMAL        0
#define PTHREAD_MUTEX_RECURSIVE     1
#define PTHREAD_MUTEX_ERRORCHECK    2
#define PTHREAD_MUTEX_ADAPTIVE_NP   3
#define PTHREAD_MUTEX_DEFAULT       PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_FAST_NP       PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_TIMED_NP      PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_RECURSIVE_NP  PTHREAD_MUTEX_RECURSIVE
#define PTHREAD_MUTEX_ERRORCHECK_NP PTHREAD_MUTEX_ERRORCHECK
#define PTHREAD_MUTEX_STALLED       0
#define PTHREAD_MUTEX_ROBUST        1
#define PTHREAD_MUTEX_STALLED_NP    PTHREAD_MUTEX_STALLED
#define PTHREAD_MUTEX_ROBUST_NP     PTHREAD_MUTEX_ROBUST
#define PTHREAD_PRIO_NONE           0
#define PTHREAD_PRIO_INHERIT        1
#define PTHREAD_PRIO_PROTECT        2

/* clang-format off */
#define __MUTEX_INITIALIZER(type)               {0, 0, 0, type, {0, 0}}
#define PTHREAD_COND_INITIALIZER                {{0}}
#define PTHREAD_RWLOCK_INITIALIZER              {{0}}
#define PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP {{0, 0, 0, 0, 0, 0, 2, 0}}
/* clang-format on */
#define PTHREAD_MUTEX_INITIALIZER               __MUTEX_INITIALIZER(PTHREAD_MUTEX_NORMAL)
#define PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP  __MUTEX_INITIALIZER(PTHREAD_MUTEX_RECURSIVE)
#define PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP __MUTEX_INITIALIZER(PTHREAD_MUTEX_ERRORCHECK)
#define PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP   __MUTEX_INITIALIZER(PTHREAD_MUTEX_ADAPTIVE_NP)

int pthread_mutex_init(pthread_mutex_t *__mutex, const pthread_mutexattr_t *__attr);
int pthread_mutex_destroy(pthread_mutex_t *__mutex);
int pthread_mutex_lock(pthread_mutex_t *__mutex);
int pthread_mutex_trylock(pthread_mutex_t *__mutex);
int pthread_mutex_timedlock(pthread_mutex_t *__mutex, const struct timespec *__when);
int pthread_mutex_clocklock(pthread_mutex_t *__mutex, clockid_t __clock, const struct timespec *__when);
int pthread_mutex_unlock(pthread_mutex_t *__mutex);
int pthread_mutex_consistent(pthread_mutex_t *__mutex);
int pthread_mutex_setprioceiling(pthread_mutex_t *__mutex, int __ceiling, int *__earlier);
int pthread_mutex_getprioceiling(const pthread_mutex_t *__mutex, int *__ceiling);

int pthread_mutexattr_init(pthread_mutexattr_t *__attr);
int pthread_mutexattr_destroy(pthread_mutexattr_t *__attr);
int pthread_mutexattr_settype(pthread_mutexattr_t *__attr, int __type);
int pthread_mutexattr_gettype(const pthread_mutexattr_t *__attr, int *__type);
int pthread_mutexattr_setpshared(pthread_mutexattr_t *__attr, int __shared);
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *__attr, int *__shared);
int pthread_mutexattr_setprotocol(pthread_mutexattr_t *__attr, int __protocol);
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *__attr, int *__protocol);
int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *__attr, int __ceiling);
int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *__attr, int *__ceiling);
int pthread_mutexattr_setrobust(pthread_mutexattr_t *__attr, int __robust);
int pthread_mutexattr_getrobust(const pthread_mutexattr_t *__attr, int *__robust);

/* Condition variables. */

int pthread_cond_init(pthread_cond_t *__cond, const pthread_condattr_t *__attr);
int pthread_cond_destroy(pthread_cond_t *__cond);
int pthread_cond_wait(pthread_cond_t *__cond, pthread_mutex_t *__mutex);
int pthread_cond_timedwait(pthread_cond_t *__cond, pthread_mutex_t *__mutex, const struct timespec *__when);
int pthread_cond_clockwait(pthread_cond_t *__cond, pthread_mutex_t *__mutex, clockid_t __clock,
                           const struct timespec *__when);
int pthread_cond_signal(pthread_cond_t *__cond);
int pthread_cond_broadcast(pthread_cond_t *__cond);

int pthread_condattr_init(pthread_condattr_t *__attr);
int pthread_condattr_destroy(pthread_condattr_t *__attr);
int pthread_condattr_setclock(pthread_condattr_t *__attr, clockid_t __clock);
int pthread_condattr_getclock(const pthread_condattr_t *__attr, clockid_t *__clock);
int pthread_condattr_setpshared(pthread_condattr_t *__attr, int __shared);
int pthread_condattr_getpshared(const pthread_condattr_t *__attr, int *__shared);

/* Readers-writer locks. */

#define PTHREAD_RWLOCK_PREFER_READER_NP              0
#define PTHREAD_RWLOCK_PREFER_WRITER_NP              1
#define PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP 2
#define PTHREAD_RWLOCK_DEFAULT_NP                    PTHREAD_RWLOCK_PREFER_READER_NP

int pthread_rwlock_init(pthread_rwlock_t *__rwlock, const pthread_rwlockattr_t *__attr);
int pthread_rwlock_destroy(pthread_rwlock_t *__rwlock);
int pthread_rwlock_rdlock(pthread_rwlock_t *__rwlock);
int pthread_rwlock_tryrdlock(pthread_rwlock_t *__rwlock);
int pthread_rwlock_timedrdlock(pthread_rwlock_t *__rwlock, const struct timespec *__when);
int pthread_rwlock_clockrdlock(pthread_rwlock_t *__rwlock, clockid_t __clock, const struct timespec *__when);
int pthread_rwlock_wrlock(pthread_rwlock_t *__rwlock);
int pthread_rwlock_trywrlock(pthread_rwlock_t *__rwlock);
int pthread_rwlock_timedwrlock(pthread_rwlock_t *__rwlock, const struct timespec *__when);
int pthread_rwlock_clockwrlock(pthread_rwlock_t *__rwlock, clockid_t __clock, const struct timespec *__when);
int pthread_rwlock_unlock(pthread_rwlock_t *__rwlock);

int pthread_rwlockattr_init(pthread_rwlockattr_t *__attr);
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *__attr);
int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *__attr, int __shared);
int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *__attr, int *__shared);
int pthread_rwlockattr_setkind_np(pthread_rwlockattr_t *__attr, int __kind);
int pthread_rwlockattr_getkind_np(const pthread_rwlockattr_t *__attr, int *__kind);

/* Barriers. */

#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

int pthread_barrier_init(pthread_barrier_t *__barrier, const pthread_barrierattr_t *__attr, unsigned __count);
int pthread_barrier_destroy(pthread_barrier_t *__barrier);
int pthread_barrier_wait(pthread_barrier_t *__barrier);

int pthread_barrierattr_init(pthread_barrierattr_t *__attr);
int pthread_barrierattr_destroy(pthread_barrierattr_t *__attr);
int pthread_barrierattr_setpshared(pthread_barrierattr_t *__attr, int __shared);
int pthread_barrierattr_getpshared(const pthread_barrierattr_t *__attr, int *__shared);

/* Spinlocks. */

int pthread_spin_init(pthread_spinlock_t *__lock, int __shared);
int pthread_spin_destroy(pthread_spinlock_t *__lock);
int pthread_spin_lock(pthread_spinlock_t *__lock);
int pthread_spin_trylock(pthread_spinlock_t *__lock);
int pthread_spin_unlock(pthread_spinlock_t *__lock);
