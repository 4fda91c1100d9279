/* The calls of <latchkey.h>: each is a system call, made again if a signal handler interrupts it. */
#include <latchkey.h>
#include <stddef.h>

#include "libc/internal.h"

#define NANOSECONDS_PER_MILLISECOND 1000000u

_Static_assert((int)LK_WRITERS_FIRST == RWLOCK_WRITERS_FIRST && (int)LK_FAIR == RWLOCK_FAIR,
               "policies pass as they are");
_Static_assert((int)LK_THREADS == LISTING_THREADS && (int)LK_LOCKS == LISTING_LOCKS, "listings pass as they are");

static int object_create(enum object_kind kind, const char *name, int value)
{
    return system_call(SYS_OBJECT_CREATE, kind, (uintptr_t)name, value);
}

static inline int object_wait(enum syscall_number number, lk_handle object, const uint64_t *deadline)
{
    long result;

    do
        result = system_call(number, object, (uintptr_t)deadline, 0);
    while (result == -EINTR);
    return result;
}

static int object_try(enum syscall_number number, lk_handle object)
{
    int result = object_wait(number, object, &(uint64_t){0});

    return result == -ETIMEDOUT ? -EBUSY : result;
}

static uint64_t deadline_after(unsigned milliseconds)
{
    return lk_now() + (uint64_t)milliseconds * NANOSECONDS_PER_MILLISECOND;
}

static int object_timed_wait(enum syscall_number number, lk_handle object, unsigned milliseconds)
{
    return object_wait(number, object, &(uint64_t){deadline_after(milliseconds)});
}

/* Waiting again could miss a signal that came while the handler ran, so an interruption counts as a wakeup. */
static int condition_wait(lk_handle cond, lk_handle lock, const uint64_t *deadline)
{
    long result = system_call(SYS_COND_WAIT, cond, lock, (uintptr_t)deadline);

    return result == -EINTR ? 0 : result;
}

uint64_t lk_now(void)
{
    uint64_t now = 0;

    system_call(SYS_CLOCK, CLOCK_KIND_MONOTONIC, (uintptr_t)&now, 0);
    return now;
}

int lk_destroy(lk_handle object)
{
    return system_call(SYS_OBJECT_DESTROY, object, 0, 0);
}

int lk_irq_disable(void)
{
    return system_call(SYS_IRQ_DISABLE, 0, 0, 0);
}

int lk_irq_restore(void)
{
    return system_call(SYS_IRQ_RESTORE, 0, 0, 0);
}

lk_handle lk_spin_create(const char *name)
{
    return object_create(OBJECT_SPINLOCK, name, 0);
}

int lk_spin_acquire(lk_handle spin)
{
    return object_wait(SYS_SPIN_ACQUIRE, spin, NULL);
}

int lk_spin_try_acquire(lk_handle spin)
{
    return object_try(SYS_SPIN_ACQUIRE, spin);
}

int lk_spin_timed_acquire(lk_handle spin, unsigned milliseconds)
{
    return object_timed_wait(SYS_SPIN_ACQUIRE, spin, milliseconds);
}

int lk_spin_release(lk_handle spin)
{
    return system_call(SYS_SPIN_RELEASE, spin, 0, 0);
}

lk_handle lk_lock_create(const char *name)
{
    return object_create(OBJECT_SLEEPLOCK, name, 0);
}

int lk_lock_acquire(lk_handle lock)
{
    return object_wait(SYS_LOCK_ACQUIRE, lock, NULL);
}

int lk_lock_try_acquire(lk_handle lock)
{
    return object_try(SYS_LOCK_ACQUIRE, lock);
}

int lk_lock_timed_acquire(lk_handle lock, unsigned milliseconds)
{
    return object_timed_wait(SYS_LOCK_ACQUIRE, lock, milliseconds);
}

int lk_lock_release(lk_handle lock)
{
    return system_call(SYS_LOCK_RELEASE, lock, 0, 0);
}

lk_handle lk_sem_create(const char *name, int value)
{
    return object_create(OBJECT_SEMAPHORE, name, value);
}

int lk_sem_wait(lk_handle sem)
{
    return object_wait(SYS_SEM_WAIT, sem, NULL);
}

int lk_sem_try_wait(lk_handle sem)
{
    return object_try(SYS_SEM_WAIT, sem);
}

int lk_sem_timed_wait(lk_handle sem, unsigned milliseconds)
{
    return object_timed_wait(SYS_SEM_WAIT, sem, milliseconds);
}

int lk_sem_post(lk_handle sem)
{
    return system_call(SYS_SEM_POST, sem, 0, 0);
}

int lk_sem_value(lk_handle sem, int *value)
{
    return system_call(SYS_SEM_VALUE, sem, (uintptr_t)value, 0);
}

lk_handle lk_cond_create(const char *name)
{
    return object_create(OBJECT_CONDVAR, name, 0);
}

int lk_cond_wait(lk_handle cond, lk_handle lock)
{
    return condition_wait(cond, lock, NULL);
}

int lk_cond_timed_wait(lk_handle cond, lk_handle lock, unsigned milliseconds)
{
    return condition_wait(cond, lock, &(uint64_t){deadline_after(milliseconds)});
}

int lk_cond_signal(lk_handle cond)
{
    return system_call(SYS_COND_SIGNAL, cond, 0, 0);
}

int lk_cond_broadcast(lk_handle cond)
{
    return system_call(SYS_COND_BROADCAST, cond, 0, 0);
}

lk_handle lk_rwlock_create(const char *name, enum lk_rwlock_policy policy)
{
    return object_create(OBJECT_RWLOCK, name, policy);
}

int lk_rwlock_read(lk_handle rwlock)
{
    return object_wait(SYS_RWLOCK_READ, rwlock, NULL);
}

int lk_rwlock_try_read(lk_handle rwlock)
{
    return object_try(SYS_RWLOCK_READ, rwlock);
}

int lk_rwlock_timed_read(lk_handle rwlock, unsigned milliseconds)
{
    return object_timed_wait(SYS_RWLOCK_READ, rwlock, milliseconds);
}

int lk_rwlock_write(lk_handle rwlock)
{
    return object_wait(SYS_RWLOCK_WRITE, rwlock, NULL);
}

int lk_rwlock_try_write(lk_handle rwlock)
{
    return object_try(SYS_RWLOCK_WRITE, rwlock);
}

int lk_rwlock_timed_write(lk_handle rwlock, unsigned milliseconds)
{
    return object_timed_wait(SYS_RWLOCK_WRITE, rwlock, milliseconds);
}

int lk_rwlock_release(lk_handle rwlock)
{
    return system_call(SYS_RWLOCK_RELEASE, rwlock, 0, 0);
}

int lk_quantum(unsigned milliseconds)
{
    return system_call(SYS_QUANTUM, milliseconds, 0, 0);
}

int lk_cpu_count(void)
{
    return system_call(SYS_QUERY, QUERY_CPU_COUNT, 0, 0);
}

int lk_current_cpu(void)
{
    return system_call(SYS_QUERY, QUERY_CURRENT_CPU, 0, 0);
}

int lk_total_pages(void)
{
    return system_call(SYS_QUERY, QUERY_TOTAL_PAGES, 0, 0);
}

int lk_free_pages(void)
{
    return system_call(SYS_QUERY, QUERY_FREE_PAGES, 0, 0);
}

int lk_kernel_blocks(void)
{
    return system_call(SYS_QUERY, QUERY_KERNEL_BLOCKS, 0, 0);
}

int lk_thread_switches(void)
{
    return system_call(SYS_QUERY, QUERY_THREAD_SWITCHES, 0, 0);
}

int lk_process_switches(void)
{
    return system_call(SYS_QUERY, QUERY_PROCESS_SWITCHES, 0, 0);
}

int lk_syscall_count(void)
{
    return system_call(SYS_QUERY, QUERY_SYSCALLS, 0, 0);
}

int lk_show(enum lk_listing listing)
{
    return system_call(SYS_SHOW, listing, 0, 0);
}

int lk_selftest(const char *pattern)
{
    return system_call(SYS_SELFTEST, (uintptr_t)pattern, 0, 0);
}

int lk_set_job(int pid, int job, int is_foreground)
{
    return system_call(SYS_SET_JOB, pid, job, is_foreground);
}
