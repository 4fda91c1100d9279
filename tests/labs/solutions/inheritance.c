/* Unlike the kernel's: one list of all waits, from which every loan is worked out afresh after each change. */
#include "check/panic.h"
#include "sched/scheduler.h"
#include "sched/waitqueue.h"

struct inheritlock {
    struct waitqueue queue;
    struct thread *holder;
};

struct wait {
    struct wait *next;
    struct thread *thread;
    struct inheritlock *lock;
};

static struct spinlock spin = SPINLOCK_INIT("all waits");
static struct wait *waits;

void inheritlock_init(struct inheritlock *lock, const char *name)
{
    *lock = (struct inheritlock){.queue = WAITQUEUE_INIT(name)};
}

static void loans_settle(struct thread *past_holder)
{
    if (past_holder != NULL)
        scheduler_lend_priority(past_holder, PRIORITY_NORMAL);
    for (struct wait *wait = waits; wait != NULL; wait = wait->next)
        if (wait->lock->holder != NULL)
            scheduler_lend_priority(wait->lock->holder, PRIORITY_NORMAL);
    for (bool has_changed = waits != NULL; has_changed;) {
        has_changed = false;
        for (struct wait *wait = waits; wait != NULL; wait = wait->next) {
            if (wait->lock->holder != NULL && wait->lock->holder->priority < wait->thread->priority) {
                scheduler_lend_priority(wait->lock->holder, wait->thread->priority);
                has_changed = true;
            }
        }
    }
}

int inheritlock_acquire_until(struct inheritlock *lock, uint64_t deadline)
{
    int error = 0;
    spinlock_acquire(&spin);
    if (lock->holder == NULL) {
        lock->holder = current_thread();
    } else {
        struct wait mine = {waits, current_thread(), lock}, **link = &waits;
        waits = &mine;
        loans_settle(NULL);
        error = waitqueue_sleep(&lock->queue, &spin, deadline);
        while (*link != &mine)
            link = &(*link)->next;
        *link = mine.next;
        loans_settle(lock->holder);
    }
    spinlock_release(&spin);
    return error;
}

void inheritlock_release(struct inheritlock *lock)
{
    spinlock_acquire(&spin);
    ASSERT(lock->holder == current_thread());
    lock->holder = waitqueue_wake_one(&lock->queue);
    loans_settle(current_thread());
    spinlock_release(&spin);
}

void inheritlock_set_priority(struct thread *thread, int priority)
{
    spinlock_acquire(&spin);
    scheduler_set_priority(thread, priority);
    loans_settle(NULL);
    spinlock_release(&spin);
}
