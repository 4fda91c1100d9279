/* <threads.h>, on top of POSIX threads. */
#include <threads.h>

#include "condition.h"

static int result_of(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ENOMEM:
        return thrd_nomem;
    case ETIMEDOUT:
        return thrd_timedout;
    default:
        return thrd_error;
    }
}

int thrd_create(thrd_t *id, thrd_start_t routine, void *argument)
{
    /* On the i386 an int is returned just as a pointer is. */
    return result_of(pthread_create(id, NULL, (void *(*)(void *))(void (*)(void))routine, argument));
}

void thrd_exit(int result)
{
    pthread_exit((void *)result);
}

int thrd_join(thrd_t id, int *result)
{
    void *pointer;
    int error = pthread_join(id, &pointer);

    if (error == 0 && result != NULL)
        *result = (int)pointer;
    return result_of(error);
}

int thrd_sleep(const struct timespec *duration, struct timespec *remaining)
{
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, remaining);

    if (error == 0)
        return 0;
    return error == EINTR ? -1 : -2;
}

int mtx_init(mtx_t *mutex, int type)
{
    pthread_mutexattr_t attr = {type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL};

    return result_of(pthread_mutex_init(mutex, &attr));
}

int thrd_detach(thrd_t id)
{
    return result_of(pthread_detach(id));
}

thrd_t thrd_current(void)
{
    return pthread_self();
}

int thrd_equal(thrd_t first, thrd_t second)
{
    return pthread_equal(first, second);
}

void thrd_yield(void)
{
    sched_yield();
}

void mtx_destroy(mtx_t *mutex)
{
    pthread_mutex_destroy(mutex);
}

int mtx_lock(mtx_t *mutex)
{
    return result_of(mutex_lock(mutex_of(mutex), NULL, CALLER_ADDRESS()));
}

int mtx_trylock(mtx_t *mutex)
{
    return result_of(mutex_try(mutex_of(mutex), CALLER_ADDRESS()));
}

int mtx_timedlock(mtx_t *mutex, const struct timespec *when)
{
    return result_of(mutex_lock(mutex_of(mutex), &(struct timeout){CLOCK_REALTIME, when}, CALLER_ADDRESS()));
}

int mtx_unlock(mtx_t *mutex)
{
    return result_of(pthread_mutex_unlock(mutex));
}

int cnd_init(cnd_t *cond)
{
    return result_of(pthread_cond_init(cond, NULL));
}

void cnd_destroy(cnd_t *cond)
{
    pthread_cond_destroy(cond);
}

int cnd_wait(cnd_t *cond, mtx_t *mutex)
{
    return result_of(condition_wait(condition_of(cond), mutex_of(mutex), NULL, CALLER_ADDRESS()));
}

int cnd_timedwait(cnd_t *cond, mtx_t *mutex, const struct timespec *when)
{
    return result_of(
        condition_wait(condition_of(cond), mutex_of(mutex), &(struct timeout){CLOCK_REALTIME, when}, CALLER_ADDRESS()));
}

int cnd_signal(cnd_t *cond)
{
    return result_of(pthread_cond_signal(cond));
}

int cnd_broadcast(cnd_t *cond)
{
    return result_of(pthread_cond_broadcast(cond));
}

int tss_create(tss_t *key, tss_dtor_t destructor)
{
    return result_of(pthread_key_create(key, destructor));
}

void tss_delete(tss_t key)
{
    pthread_key_delete(key);
}

int tss_set(tss_t key, void *value)
{
    return result_of(pthread_setspecific(key, value));
}

void *tss_get(tss_t key)
{
    return pthread_getspecific(key);
}

void call_once(once_flag *flag, void (*routine)(void))
{
    pthread_once(flag, routine);
}
