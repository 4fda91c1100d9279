/* The order of threads in the run queue and in wait queues: the most urgent first, and among equals the oldest. */
#pragma once

#include "sched/thread.h"

/* NULL for no link. */
static inline struct thread *queue_thread(const struct link *link)
{
    return list_member(link, struct thread, queue_link);
}

/* Puts the thread behind all that have `priority` or more. When all are equal, as they mostly are, that is one step. */
static inline void queue_insert(struct list *queue, struct thread *thread, int priority)
{
    struct link *ahead = queue->last;
    if (ahead != NULL && queue_thread(queue->first)->priority < priority)
        ahead = NULL;
    while (ahead != NULL && queue_thread(ahead)->priority < priority)
        ahead = ahead->previous;
    list_insert_after(queue, ahead, &thread->queue_link);
}
