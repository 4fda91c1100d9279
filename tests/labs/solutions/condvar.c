/* Unlike the kernel's: a semaphore for each waiter, which remembers a signal that comes before the sleep. */
#include "sync/semaphore.h"
#include "sync/sleeplock.h"

struct waiter {
    struct link link;
    struct semaphore signalled;
    bool is_chosen;
};

struct condvar {
    struct list line;
    struct spinlock spin;
};

void condvar_init(struct condvar *condvar, const char *name)
{
    (void)name;
    *condvar = (struct condvar){.spin = SPINLOCK_INIT("line")};
}

int condvar_wait_until(struct condvar *condvar, struct sleeplock *lock, uint64_t deadline)
{
    struct waiter me = {.signalled = SEMAPHORE_INIT("a signal", 0)};
    spinlock_acquire(&condvar->spin);
    list_append(&condvar->line, &me.link);
    spinlock_release(&condvar->spin);
    sleeplock_release(lock);

    int error = semaphore_wait_until(&me.signalled, deadline);
    spinlock_acquire(&condvar->spin);
    if (!me.is_chosen)
        list_remove(&condvar->line, &me.link);
    spinlock_release(&condvar->spin);
    sleeplock_acquire(lock);
    return me.is_chosen ? 0 : error;
}

/* A waiter that has timed out may still be chosen. It then takes the signal. */
static void wake(struct condvar *condvar, int most)
{
    spinlock_acquire(&condvar->spin);
    for (; most > 0 && !list_is_empty(&condvar->line); most--) {
        struct waiter *next = list_member(condvar->line.first, struct waiter, link);
        list_remove(&condvar->line, &next->link);
        next->is_chosen = true;
        semaphore_post(&next->signalled);
    }
    spinlock_release(&condvar->spin);
}

void condvar_signal(struct condvar *condvar)
{
    wake(condvar, 1);
}

void condvar_broadcast(struct condvar *condvar)
{
    wake(condvar, INT32_MAX);
}
