/* The sleep lock with priority inheritance. */
#include "sync/inheritlock.h"

#include "check/locks.h"
#include "sched/scheduler.h"

static struct spinlock guard = SPINLOCK_INIT("inheritance guard");

void inheritlock_init(struct inheritlock *lock, const char *name)
{
    *lock = (struct inheritlock){.waiters = WAITQUEUE_INIT(name), .name = name};
}

/* The next thread along the chain, or NULL. */
static struct thread *awaited_by(const struct thread *thread)
{
    return thread->wanted_lock != NULL ? thread->wanted_lock->owner : NULL;
}

/* A deadlock makes the chain a circle. This stops all the same, at the first thread that it has been to. */
static void lend_along_chain(struct thread *thread, int priority)
{
    for (; thread != NULL && thread->borrowed_priority < priority; thread = awaited_by(thread))
        scheduler_lend_priority(thread, priority);
}

/* A loan cannot be undone by going back to an earlier value: other waiters may have come or gone since. */
static void recount_along_chain(struct thread *thread)
{
    for (; thread != NULL; thread = awaited_by(thread)) {
        int priority = PRIORITY_NORMAL;
        list_for_each (lock, &thread->owned_locks, struct inheritlock, owner_link) {
            int lent = waitqueue_top_priority(&lock->waiters);
            priority = MAX(priority, lent);
        }
        if (priority == thread->borrowed_priority)
            return;
        scheduler_lend_priority(thread, priority);
    }
}

static void change_owner(struct inheritlock *lock, struct thread *owner)
{
    struct thread *previous = lock->owner;
    if (previous != NULL)
        list_remove(&previous->owned_locks, &lock->owner_link);
    lock->owner = owner;
    if (owner != NULL)
        list_append(&owner->owned_locks, &lock->owner_link);
    recount_along_chain(owner);
    recount_along_chain(previous);
}

int inheritlock_acquire_until(struct inheritlock *lock, uint64_t deadline)
{
    int result = 0;
    struct thread *thread = current_thread();
    check_inheritlock_wanted(lock, deadline);
    spinlock_acquire(&guard);
    if (lock->owner == NULL) {
        change_owner(lock, thread);
    } else {
        lend_along_chain(lock->owner, thread->priority);
        thread->wanted_lock = lock;
        result = waitqueue_sleep(&lock->waiters, &guard, deadline);
        thread->wanted_lock = NULL;
    }
    if (result != 0)
        /* We gave up, and the owner may be running on our priority. */
        recount_along_chain(lock->owner);
    spinlock_release(&guard);
    return result;
}

void inheritlock_release(struct inheritlock *lock)
{
    spinlock_acquire(&guard);
    check_inheritlock_release(lock);
    struct thread *heir = waitqueue_wake_one(&lock->waiters);
    if (heir != NULL)
        heir->wanted_lock = NULL; /* now, or until it runs its chain would lead back to itself */
    change_owner(lock, heir);
    spinlock_release(&guard);
}

void inheritlock_set_priority(struct thread *thread, int priority)
{
    spinlock_acquire(&guard);
    scheduler_set_priority(thread, priority);
    recount_along_chain(awaited_by(thread));
    spinlock_release(&guard);
}

void inheritlock_assign(struct inheritlock *lock, struct thread *owner)
{
    spinlock_acquire(&guard);
    change_owner(lock, owner);
    spinlock_release(&guard);
}
