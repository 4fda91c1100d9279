/* Unlike the kernel's: a list of waiters on their own stacks, each with a queue to itself, and a little spinning. */
#include "check/panic.h"
#include "sched/waitqueue.h"

struct waiter {
    struct link link;
    struct waitqueue alone;
    struct thread *thread;
};

struct sleeplock {
    struct list line;
    volatile int holder_id;
    struct spinlock spin;
};

void sleeplock_init(struct sleeplock *lock, const char *name)
{
    (void)name;
    lock->line = (struct list){0};
    lock->holder_id = 0;
    spinlock_init(&lock->spin, "line");
}

int sleeplock_acquire_until(struct sleeplock *lock, uint64_t deadline)
{
    struct waiter me = {.alone = WAITQUEUE_INIT("its turn"), .thread = current_thread()};
    int error = 0;
    for (int round = 0; round < 8 && lock->holder_id != 0; round++)
        continue;
    spinlock_acquire(&lock->spin);
    if (lock->holder_id == 0)
        lock->holder_id = me.thread->id;
    list_append(&lock->line, &me.link);
    while (lock->holder_id != me.thread->id && error == 0)
        error = waitqueue_sleep(&me.alone, &lock->spin, deadline);
    bool is_mine = lock->holder_id == me.thread->id;
    list_remove(&lock->line, &me.link);
    spinlock_release(&lock->spin);
    return is_mine ? 0 : error;
}

void sleeplock_release(struct sleeplock *lock)
{
    if (lock->holder_id != current_thread()->id)
        panic("not the holder");
    spinlock_acquire(&lock->spin);
    struct waiter *next = list_member(lock->line.first, struct waiter, link);
    lock->holder_id = next != NULL ? next->thread->id : 0;
    if (next != NULL)
        waitqueue_wake_all(&next->alone);
    spinlock_release(&lock->spin);
}
