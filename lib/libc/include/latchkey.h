/* The kernel's own primitives, and a few facts about the machine. Every call here enters the kernel.
 *
 * A call that succeeds returns 0 or more. One that fails returns a negated error number, such as -EPERM, and leaves
 * errno alone. No call fails because a signal handler ran, and none is a cancellation point.
 *
 * An object is known by the handle that its create call returns, and appears in reports under its name. A child of
 * fork shares its parent's objects. A thread that exits gives up the locks that it holds.
 *
 *     -EINVAL     the handle names no object of the right kind, or a value or policy is out of range
 *     -EMFILE     the process has 4,096 handles already
 *     -ENOLCK     the thread holds 64 locks already
 *     -EBUSY      a try form would have had to wait, or an object to be destroyed is held or waited for
 *     -ETIMEDOUT  a timed form waited for that many milliseconds in vain
 *     -EDEADLK    the caller already holds the lock
 *     -EPERM      the caller does not hold the lock
 */
#pragma once

#include <stdint.h>

typedef int lk_handle;

/* Destroys an object of any kind. */
int lk_destroy(lk_handle __object);

/* The cli/sti lock: the caller is not preempted until the matching restore, but other CPUs run on. Pairs nest.
 * The kernel ends a program that keeps preemption off for too long.
 */
int lk_irq_disable(void);
int lk_irq_restore(void);

/* The spinlock: a waiter keeps its CPU busy. */
lk_handle lk_spin_create(const char *__name);
int lk_spin_acquire(lk_handle __spin);
int lk_spin_try_acquire(lk_handle __spin);
int lk_spin_timed_acquire(lk_handle __spin, unsigned __milliseconds);
int lk_spin_release(lk_handle __spin);

/* The sleep lock: waiters sleep, and release hands the lock straight to the one that has waited longest. */
lk_handle lk_lock_create(const char *__name);
int lk_lock_acquire(lk_handle __lock);
int lk_lock_try_acquire(lk_handle __lock);
int lk_lock_timed_acquire(lk_handle __lock, unsigned __milliseconds);
int lk_lock_release(lk_handle __lock);

/* The counting semaphore. lk_sem_value gives Dijkstra's value: a negative one counts the waiters. */
lk_handle lk_sem_create(const char *__name, int __value);
int lk_sem_wait(lk_handle __sem);
int lk_sem_try_wait(lk_handle __sem);
int lk_sem_timed_wait(lk_handle __sem, unsigned __milliseconds);
int lk_sem_post(lk_handle __sem);
int lk_sem_value(lk_handle __sem, int *__value);

/* The Mesa condition variable, used with a sleep lock. The caller holds the lock again after 0 and after -ETIMEDOUT.
 * A signal handler makes a wait return 0 early, so test the condition in a loop.
 */
lk_handle lk_cond_create(const char *__name);
int lk_cond_wait(lk_handle __cond, lk_handle __lock);
int lk_cond_timed_wait(lk_handle __cond, lk_handle __lock, unsigned __milliseconds);
int lk_cond_signal(lk_handle __cond);
int lk_cond_broadcast(lk_handle __cond);

/* The readers-writer lock. */
enum lk_rwlock_policy { LK_READERS_FIRST, LK_WRITERS_FIRST, LK_FAIR };

lk_handle lk_rwlock_create(const char *__name, enum lk_rwlock_policy __policy);
int lk_rwlock_read(lk_handle __rwlock);
int lk_rwlock_try_read(lk_handle __rwlock);
int lk_rwlock_timed_read(lk_handle __rwlock, unsigned __milliseconds);
int lk_rwlock_write(lk_handle __rwlock);
int lk_rwlock_try_write(lk_handle __rwlock);
int lk_rwlock_timed_write(lk_handle __rwlock, unsigned __milliseconds);
int lk_rwlock_release(lk_handle __rwlock);

/* Sets the scheduler's quantum for the whole machine, and returns the earlier one. 0 only asks. */
int lk_quantum(unsigned __milliseconds);

/* Nanoseconds on the monotonic clock. */
uint64_t lk_now(void);

int lk_cpu_count(void);
int lk_current_cpu(void);
int lk_total_pages(void);
int lk_free_pages(void);
int lk_kernel_blocks(void);    /* live blocks on the kernel's heap */
int lk_thread_switches(void);  /* how often the caller has left the CPU */
int lk_process_switches(void); /* the same for all threads that its process has had */
int lk_syscall_count(void);    /* how many system calls the caller has made, this one included */

/* Prints one of the kernel's listings on the console. */
enum lk_listing { LK_PROGRAMS, LK_THREADS, LK_LOCKS };

int lk_show(enum lk_listing __listing);

/* For the shell alone: runs the kernel's self-tests that match the pattern, and returns how many failed. */
int lk_selftest(const char *__pattern);

/* For the shell alone: puts a process in a job, which is named after its first pid. Ctrl-C goes to the foreground job.
 */
int lk_set_job(int __pid, int __job, int __is_foreground);
