/* What each primitive returns when it is busy, misused or out of time. */
#include "../cases.h"

#include <limits.h>

static const struct timespec bad_time = {0, 1000000000}, long_ago = {-5, 0};

static void *mutex_unlock(void *mutex)
{
    return (void *)(intptr_t)pthread_mutex_unlock(mutex);
}

static void *mutex_try(void *mutex)
{
    return (void *)(intptr_t)pthread_mutex_trylock(mutex);
}

static void plain_mutex(void)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    struct timespec when = time_after(CLOCK_REALTIME, 2000);

    EXPECT(pthread_mutex_timedlock(&mutex, &bad_time), 0);
    EXPECT(pthread_mutex_trylock(&mutex), EBUSY);
    EXPECT(pthread_mutex_timedlock(&mutex, &bad_time), EINVAL);
    EXPECT(pthread_mutex_timedlock(&mutex, &long_ago), ETIMEDOUT);
    EXPECT(pthread_mutex_timedlock(&mutex, &when), ETIMEDOUT);
    CHECK(time_has_come(CLOCK_REALTIME, when));
    EXPECT(pthread_mutex_clocklock(&mutex, CLOCK_THREAD_CPUTIME_ID, &when), EINVAL);
    EXPECT(pthread_mutex_destroy(&mutex), EBUSY);
    EXPECT(finish(start(mutex_unlock, &mutex)), 0);
    EXPECT(pthread_mutex_destroy(&mutex), 0);
    EXPECT(pthread_mutex_lock(&mutex), EINVAL);
}

static void checking_mutex(void)
{
    pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;

    EXPECT(pthread_mutex_unlock(&mutex), EPERM);
    EXPECT(pthread_cond_wait(&condition, &mutex), EPERM);
    EXPECT(pthread_cond_destroy(&condition), 0);
    EXPECT(pthread_mutex_lock(&mutex), 0);
    EXPECT(pthread_mutex_lock(&mutex), EDEADLK);
    EXPECT(pthread_mutex_trylock(&mutex), EBUSY);
    EXPECT(finish(start(mutex_unlock, &mutex)), EPERM);
    EXPECT(pthread_mutex_unlock(&mutex), 0);
}

static void recursive_mutex(void)
{
    pthread_mutexattr_t attr;
    pthread_mutex_t mutex;

    pthread_mutexattr_init(&attr);
    EXPECT(pthread_mutexattr_settype(&attr, -1), EINVAL);
    EXPECT(pthread_mutexattr_setpshared(&attr, 2), EINVAL);
    EXPECT(pthread_mutexattr_settype(&attr, PTHREAD_MUTEX_RECURSIVE), 0);
    pthread_mutex_init(&mutex, &attr);
    EXPECT(pthread_mutex_lock(&mutex), 0);
    EXPECT(pthread_mutex_trylock(&mutex), 0);
    EXPECT(finish(start(mutex_unlock, &mutex)), EPERM);
    EXPECT(pthread_mutex_unlock(&mutex), 0);
    EXPECT(finish(start(mutex_try, &mutex)), EBUSY);
    EXPECT(pthread_mutex_unlock(&mutex), 0);
    EXPECT(pthread_mutex_unlock(&mutex), EPERM);
}

static void robust_mutex(void)
{
    pthread_mutexattr_t attr;
    pthread_mutex_t mutex;

    pthread_mutexattr_init(&attr);
    EXPECT(pthread_mutexattr_setrobust(&attr, PTHREAD_MUTEX_ROBUST), 0);
    pthread_mutex_init(&mutex, &attr);
    EXPECT(finish(start(mutex_try, &mutex)), 0);
    EXPECT(pthread_mutex_lock(&mutex), EOWNERDEAD);
    EXPECT(pthread_mutex_consistent(&mutex), 0);
    EXPECT(pthread_mutex_unlock(&mutex), 0);
    EXPECT(finish(start(mutex_try, &mutex)), 0);
    EXPECT(pthread_mutex_lock(&mutex), EOWNERDEAD);
    EXPECT(pthread_mutex_unlock(&mutex), 0);
    EXPECT(pthread_mutex_lock(&mutex), ENOTRECOVERABLE);
}

static void condition_timeouts(void)
{
    pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    pthread_condattr_t attr;
    pthread_cond_t condition;

    pthread_condattr_init(&attr);
    EXPECT(pthread_condattr_setclock(&attr, CLOCK_PROCESS_CPUTIME_ID), EINVAL);
    pthread_mutex_lock(&mutex);
    for (int variant = 0; variant < 4; variant++) {
        clockid_t clock = variant % 2 ? CLOCK_MONOTONIC : CLOCK_REALTIME;
        pthread_condattr_setclock(&attr, clock);
        pthread_condattr_setpshared(&attr, variant / 2);
        pthread_cond_init(&condition, &attr);
        pthread_cond_signal(&condition);
        struct timespec when = time_after(clock, 2000);
        EXPECT(pthread_cond_timedwait(&condition, &mutex, &when), ETIMEDOUT);
        CHECK(time_has_come(clock, when));
        EXPECT(pthread_cond_timedwait(&condition, &mutex, &bad_time), EINVAL);
        EXPECT(pthread_mutex_lock(&mutex), EDEADLK);
        EXPECT(pthread_cond_destroy(&condition), 0);
    }
}

static void semaphore_limits(void)
{
    struct timespec when = time_after(CLOCK_MONOTONIC, 2000);
    sem_t semaphore;
    int value;

    EXPECT_ERRNO(sem_init(&semaphore, 0, SEM_VALUE_MAX + 1u), EINVAL);
    sem_init(&semaphore, 0, SEM_VALUE_MAX);
    EXPECT_ERRNO(sem_post(&semaphore), EOVERFLOW);
    sem_init(&semaphore, 0, 1);
    EXPECT(sem_timedwait(&semaphore, &long_ago), 0);
    EXPECT_ERRNO(sem_trywait(&semaphore), EAGAIN);
    EXPECT_ERRNO(sem_timedwait(&semaphore, &bad_time), EINVAL);
    EXPECT_ERRNO(sem_clockwait(&semaphore, CLOCK_MONOTONIC, &when), ETIMEDOUT);
    CHECK(time_has_come(CLOCK_MONOTONIC, when));
    sem_post(&semaphore);
    sem_getvalue(&semaphore, &value);
    EXPECT(value, 1);
}

static void *read_try(void *rwlock)
{
    int error = pthread_rwlock_tryrdlock(rwlock);

    return (void *)(intptr_t)(error != 0 ? error : pthread_rwlock_unlock(rwlock));
}

static void *read_briefly(void *rwlock)
{
    struct timespec when = time_after(CLOCK_REALTIME, 2000);

    return (void *)(intptr_t)pthread_rwlock_timedrdlock(rwlock, &when);
}

static void *write_and_leave(void *rwlock)
{
    EXPECT(pthread_rwlock_wrlock(rwlock), 0);
    return (void *)(intptr_t)pthread_rwlock_unlock(rwlock);
}

static void rwlock_errors(void)
{
    pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

    EXPECT(pthread_rwlock_wrlock(&rwlock), 0);
    EXPECT(pthread_rwlock_wrlock(&rwlock), EDEADLK);
    EXPECT(pthread_rwlock_rdlock(&rwlock), EDEADLK);
    EXPECT(pthread_rwlock_tryrdlock(&rwlock), EBUSY);
    EXPECT(finish(start(read_briefly, &rwlock)), ETIMEDOUT);
    EXPECT(pthread_rwlock_unlock(&rwlock), 0);
    for (int i = 0; i < 10; i++)
        EXPECT(pthread_rwlock_rdlock(&rwlock), 0);
    EXPECT(finish(start(read_try, &rwlock)), 0);
    EXPECT(pthread_rwlock_timedwrlock(&rwlock, &long_ago), ETIMEDOUT);
    for (int i = 0; i < 10; i++) {
        EXPECT(pthread_rwlock_trywrlock(&rwlock), EBUSY);
        EXPECT(pthread_rwlock_unlock(&rwlock), 0);
    }
    EXPECT(pthread_rwlock_trywrlock(&rwlock), 0);
}

static void rwlock_prefers_writers(void)
{
    pthread_rwlock_t rwlock = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;

    pthread_rwlock_rdlock(&rwlock);
    pthread_t writer = start(write_and_leave, &rwlock);
    while (finish(start(read_try, &rwlock)) != (void *)EBUSY)
        continue;
    pthread_rwlock_unlock(&rwlock);
    EXPECT(finish(writer), 0);
}

static void barrier_and_spinlock(void)
{
    pthread_barrier_t barrier;
    pthread_spinlock_t lock;

    EXPECT(pthread_barrier_init(&barrier, NULL, 0), EINVAL);
    EXPECT(pthread_barrier_init(&barrier, NULL, 1), 0);
    EXPECT(pthread_barrier_wait(&barrier), PTHREAD_BARRIER_SERIAL_THREAD);
    EXPECT(pthread_barrier_destroy(&barrier), 0);
    pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE);
    EXPECT(pthread_spin_trylock(&lock), 0);
    EXPECT(pthread_spin_trylock(&lock), EBUSY);
    EXPECT(pthread_spin_unlock(&lock), 0);
    EXPECT(pthread_spin_destroy(&lock), 0);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(plain_mutex),   CASE(checking_mutex),         CASE(recursive_mutex),
        CASE(robust_mutex),  CASE(condition_timeouts),     CASE(semaphore_limits),
        CASE(rwlock_errors), CASE(rwlock_prefers_writers), CASE(barrier_and_spinlock),
    };

    return cases_run(cases, COUNT(cases), argc, argv);
}
