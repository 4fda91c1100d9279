/* Unlike the kernel's: one signed count, one line for both kinds, and every thread joins that line first. */
#include "abi/syscall.h"
#include "sched/waitqueue.h"

struct waiter {
    struct link link;
    struct waitqueue alone;
    bool writes, is_in;
};

struct rwlock {
    int inside; /* -1 for a writer */
    struct list line;
    enum rwlock_policy policy;
    struct spinlock spin;
};

void rwlock_init(struct rwlock *lock, const char *name, enum rwlock_policy policy)
{
    (void)name;
    *lock = (struct rwlock){.policy = policy, .spin = SPINLOCK_INIT("line")};
}

static void admit(struct rwlock *lock, struct waiter *waiter)
{
    lock->inside += waiter->writes ? -1 : 1;
    waiter->is_in = true;
    list_remove(&lock->line, &waiter->link);
    waitqueue_wake_one(&waiter->alone);
}

static void dispatch(struct rwlock *lock, bool writer_has_left)
{
    struct waiter *writer = NULL;
    list_for_each (waiter, &lock->line, struct waiter, link)
        if (writer == NULL && waiter->writes)
            writer = waiter;
    bool readers_go =
        writer == NULL || lock->policy == RWLOCK_READERS_FIRST || (lock->policy == RWLOCK_FAIR && writer_has_left);
    if (readers_go && lock->inside >= 0)
        list_for_each_safe (waiter, &lock->line, struct waiter, link)
            if (!waiter->writes)
                admit(lock, waiter);
    if (writer != NULL && lock->inside == 0)
        admit(lock, writer);
}

static int enter(struct rwlock *lock, bool writes, uint64_t deadline)
{
    struct waiter me = {.writes = writes};
    spinlock_acquire(&lock->spin);
    list_append(&lock->line, &me.link);
    dispatch(lock, false);
    int error = me.is_in ? 0 : waitqueue_sleep(&me.alone, &lock->spin, deadline);
    if (!me.is_in) {
        list_remove(&lock->line, &me.link);
        dispatch(lock, false);
    }
    spinlock_release(&lock->spin);
    return me.is_in ? 0 : error;
}

int rwlock_read_until(struct rwlock *lock, uint64_t deadline)
{
    return enter(lock, false, deadline);
}

int rwlock_write_until(struct rwlock *lock, uint64_t deadline)
{
    return enter(lock, true, deadline);
}

void rwlock_release(struct rwlock *lock)
{
    spinlock_acquire(&lock->spin);
    bool was_writer = lock->inside < 0;
    lock->inside += was_writer ? 1 : -1;
    dispatch(lock, was_writer);
    spinlock_release(&lock->spin);
}
