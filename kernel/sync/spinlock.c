/* The xchg spinlock. */
#include "sync/spinlock.h"

#include "check/locks.h"
#include "sync/irqlock.h"

void spinlock_init(struct spinlock *lock, const char *name)
{
    *lock = (struct spinlock)SPINLOCK_INIT(name);
}

void spinlock_acquire(struct spinlock *lock)
{
    irqlock_acquire(lock->name);
    check_spinlock_wanted(lock);
    while (!spinlock_test_and_set(lock)) {
        /* Wait by reading. Every xchg is a write, and would take the cache line away from the holder. */
        struct spin_watch watch = {0};
        while (lock->locked)
            check_spinning(lock, &watch);
    }
    check_spinlock_taken(lock);
}

bool spinlock_try_acquire(struct spinlock *lock)
{
    irqlock_acquire(lock->name);
    if (!spinlock_test_and_set(lock)) {
        irqlock_release();
        return false;
    }
    check_spinlock_taken(lock);
    return true;
}

void spinlock_release(struct spinlock *lock)
{
    check_spinlock_release(lock);
    spinlock_clear(lock);
    irqlock_release();
}
