/* C11's threads, which are POSIX's under other names. */
#pragma once

#include <bits/pthread_types.h>
#include <time.h>

#define thread_local _Thread_local
#define ONCE_FLAG_INIT      0
#define TSS_DTOR_ITERATIONS 4

typedef pthread_t thrd_t;
typedef pthread_mutex_t mtx_t;
typedef pthread_cond_t cnd_t;
typedef pthread_key_t tss_t;
typedef pthread_once_t once_flag;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);

enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };

int thrd_create(thrd_t *__thread_id, thrd_start_t __routine, void *__argument);
void thrd_exit(int __result) __attribute__((__noreturn__));
int thrd_join(thrd_t __thread_id, int *__result);
int thrd_detach(thrd_t __thread_id);
thrd_t thrd_current(void);
int thrd_equal(thrd_t __first, thrd_t __second);
int thrd_sleep(const struct timespec *__duration, struct timespec *__remaining);
void thrd_yield(void);

int mtx_init(mtx_t *__mutex, int __type);
void mtx_destroy(mtx_t *__mutex);
int mtx_lock(mtx_t *__mutex);
int mtx_trylock(mtx_t *__mutex);
int mtx_timedlock(mtx_t *__mutex, const struct timespec *__when);
int mtx_unlock(mtx_t *__mutex);

int cnd_init(cnd_t *__cond);
void cnd_destroy(cnd_t *__cond);
int cnd_wait(cnd_t *__cond, mtx_t *__mutex);
int cnd_timedwait(cnd_t *__cond, mtx_t *__mutex, const struct timespec *__when);
int cnd_signal(cnd_t *__cond);
int cnd_broadcast(cnd_t *__cond);

int tss_create(tss_t *__key, tss_dtor_t __destructor);
void tss_delete(tss_t __key);
int tss_set(tss_t __key, void *__value);
void *tss_get(tss_t __key);

void call_once(once_flag *__flag, void (*__routine)(void));
