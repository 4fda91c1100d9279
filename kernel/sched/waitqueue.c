/* Going to sleep and waking up, without ever losing a wakeup. */
#include "sched/waitqueue.h"

#include "sched/queue.h"
#include "sched/scheduler.h"
#include "sched/timeout.h"

int waitqueue_sleep(struct waitqueue *queue, struct spinlock *guard, uint64_t deadline)
{
    struct thread *thread = current_thread();
    if (timeout_has_passed(deadline))
        return -ETIMEDOUT;

    spinlock_acquire(&scheduler_lock);
    if (thread->is_interrupted && deadline != WAIT_FOREVER) {
        spinlock_release(&scheduler_lock);
        return -EINTR;
    }
    thread->state = THREAD_BLOCKED;
    thread->waiting_on = queue;
    queue_insert(&queue->threads, thread, thread->priority);
    queue->length++;
    queue->sleeps++;
    timeout_start(thread, deadline);

    /* A waker may now take the guard and find us in the queue. But it cannot make us ready without scheduler_lock,
     * and that is not released until we are off this CPU. */
    spinlock_release(guard);
    scheduler_switch();

    spinlock_release(&scheduler_lock);
    spinlock_acquire(guard);
    return thread->wait_result;
}

/* A wakeup, a timeout and an interruption may race to end one sleep. The first to get scheduler_lock ends it. */
void waitqueue_end_sleep(struct thread *thread, int result)
{
    timeout_cancel(thread);
    list_remove(&thread->waiting_on->threads, &thread->queue_link);
    thread->waiting_on->length--;
    thread->waiting_on = NULL;
    thread->wait_result = result;
    scheduler_make_ready(thread);
}

struct thread *waitqueue_wake_one(struct waitqueue *queue)
{
    if (waitqueue_is_empty(queue))
        return NULL;
    spinlock_acquire(&scheduler_lock);
    struct thread *thread = queue_thread(queue->threads.first);
    if (thread != NULL)
        waitqueue_end_sleep(thread, 0);
    spinlock_release(&scheduler_lock);
    return thread;
}

int waitqueue_wake_all(struct waitqueue *queue)
{
    int woken = 0;
    while (waitqueue_wake_one(queue) != NULL)
        woken++;
    return woken;
}

int waitqueue_wake_matching(struct waitqueue *queue, uint64_t key, int most)
{
    if (waitqueue_is_empty(queue))
        return 0;
    int woken = 0;
    spinlock_acquire(&scheduler_lock);
    list_for_each_safe (thread, &queue->threads, struct thread, queue_link) {
        if (woken == most)
            break;
        if (thread->wait_key == key) {
            waitqueue_end_sleep(thread, 0);
            woken++;
        }
    }
    spinlock_release(&scheduler_lock);
    return woken;
}

int waitqueue_top_priority(const struct waitqueue *queue)
{
    spinlock_acquire(&scheduler_lock);
    const struct thread *first = queue_thread(queue->threads.first);
    int priority = first != NULL ? first->priority : PRIORITY_NORMAL;
    spinlock_release(&scheduler_lock);
    return priority;
}
