/* A timing wheel: sleepers are filed by their deadline's millisecond, so that starting and cancelling take one step. */
#include "sched/timeout.h"

#include "base/macros.h"
#include "sched/scheduler.h"

enum { SLOT_SHIFT = 20, SLOT_COUNT = 1024 }; /* 2^20 ns is about a tick */

/* Guarded by scheduler_lock. A slot also holds the sleepers that are due in later turns of the wheel. */
static struct list wheel[SLOT_COUNT];
static uint64_t expired_until;

static struct list *slot_of(uint64_t time)
{
    return &wheel[(time >> SLOT_SHIFT) % SLOT_COUNT];
}

void timeout_start(struct thread *thread, uint64_t deadline)
{
    /* The wheel may have passed the deadline since the caller looked, and would not be back for a whole turn. */
    thread->deadline = MAX(deadline, expired_until);
    if (deadline < NO_DEADLINE)
        list_append(slot_of(thread->deadline), &thread->timeout_link);
}

void timeout_cancel(struct thread *thread)
{
    if (thread->deadline < NO_DEADLINE)
        list_remove(slot_of(thread->deadline), &thread->timeout_link);
}

void timeout_expire(void)
{
    uint64_t now = clock_now();
    spinlock_acquire(&scheduler_lock);
    /* Ticks can come late, so go through every slot since the last one. */
    for (uint64_t slot = expired_until >> SLOT_SHIFT; slot <= now >> SLOT_SHIFT; slot++)
        list_for_each_safe (thread, &wheel[slot % SLOT_COUNT], struct thread, timeout_link)
            if (thread->deadline <= now)
                waitqueue_end_sleep(thread, -ETIMEDOUT);
    expired_until = now;
    spinlock_release(&scheduler_lock);
}
