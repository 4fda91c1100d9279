/* The wait queue: the one way in which a thread sleeps. Every blocking primitive is a little state around one of these.
 *
 * Each queue has a guard: the spinlock of the state that its sleepers wait for. Hold it to sleep and to wake. Waiters
 * leave most urgent first, and among equals in the order they came. Nothing here allocates.
 */
#pragma once

#include "abi/errno.h"
#include "sched/thread.h"
#include "sync/spinlock.h"

/* A deadline is a time on clock_now(), or one of these. All but WAIT_FOREVER let thread_interrupt end the sleep. */
#define NO_WAIT      ((uint64_t)0)
#define NO_DEADLINE  (UINT64_MAX - 1)
#define WAIT_FOREVER UINT64_MAX

/* Guarded by scheduler_lock, not by the guard: a timeout must be able to take a thread out of any queue. */
struct waitqueue {
    struct list threads;
    volatile int length;
    uint32_t sleeps; /* how many there have been: the contention */
    const char *name;
};

#define WAITQUEUE_INIT(queue_name)                                                                                     \
    {                                                                                                                  \
        .name = (queue_name)                                                                                           \
    }

/* Joins the queue, releases the guard and blocks, as one step, and takes the guard again before it returns.
 * Returns 0 if woken; otherwise -ETIMEDOUT or -EINTR, and then no wakeup was spent on this thread.
 * The guard must be the only spinlock held. Not for interrupt handlers.
 */
int waitqueue_sleep(struct waitqueue *queue, struct spinlock *guard, uint64_t deadline);

/* Wakes the first waiter and returns it, or NULL if there is none. Handlers may wake. */
struct thread *waitqueue_wake_one(struct waitqueue *queue);

/* These return how many they woke. The second is for a queue shared by waiters that each set their own wait_key. */
int waitqueue_wake_all(struct waitqueue *queue);
int waitqueue_wake_matching(struct waitqueue *queue, uint64_t key, int most);

/* The priority of the first waiter, or PRIORITY_NORMAL if there is none. */
int waitqueue_top_priority(const struct waitqueue *queue);

/* Under the guard an empty queue stays empty. One that is not may lose a waiter to a timeout at any time. */
static inline bool waitqueue_is_empty(const struct waitqueue *queue)
{
    return queue->length == 0;
}

/* Ends any sleep, even one of WAIT_FOREVER, with this result for its waitqueue_sleep. Needs scheduler_lock. */
void waitqueue_end_sleep(struct thread *thread, int result);
