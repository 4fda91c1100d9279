/* The readers-writer lock. As in the sleep lock, whoever wakes a waiter also counts it as being inside. */
#include "sync/rwlock.h"

#include "check/locks.h"

void rwlock_init(struct rwlock *lock, const char *name, enum rwlock_policy policy)
{
    *lock = (struct rwlock){
        .guard = SPINLOCK_INIT("readers-writer lock guard"),
        .waiting_readers = WAITQUEUE_INIT(name),
        .waiting_writers = WAITQUEUE_INIT(name),
        .policy = policy,
        .name = name,
    };
}

static bool reader_may_enter(const struct rwlock *lock)
{
    if (lock->writer != NULL)
        return false;
    return lock->policy == RWLOCK_READERS_FIRST || waitqueue_is_empty(&lock->waiting_writers);
}

static bool writer_may_enter(const struct rwlock *lock)
{
    return lock->writer == NULL && lock->readers == 0;
}

static void admit_waiters(struct rwlock *lock, bool is_readers_turn)
{
    if (is_readers_turn || reader_may_enter(lock))
        lock->readers += waitqueue_wake_all(&lock->waiting_readers);
    if (writer_may_enter(lock))
        lock->writer = waitqueue_wake_one(&lock->waiting_writers);
}

int rwlock_read_until(struct rwlock *lock, uint64_t deadline)
{
    int result = 0;
    check_rwlock_wanted(lock, deadline);
    spinlock_acquire(&lock->guard);
    if (reader_may_enter(lock))
        lock->readers++;
    else
        result = waitqueue_sleep(&lock->waiting_readers, &lock->guard, deadline);
    spinlock_release(&lock->guard);
    return result;
}

int rwlock_write_until(struct rwlock *lock, uint64_t deadline)
{
    int result = 0;
    check_rwlock_wanted(lock, deadline);
    spinlock_acquire(&lock->guard);
    if (writer_may_enter(lock))
        lock->writer = current_thread();
    else
        result = waitqueue_sleep(&lock->waiting_writers, &lock->guard, deadline);
    if (result != 0)
        /* We gave up, and readers may have been waiting only because we were. */
        admit_waiters(lock, false);
    spinlock_release(&lock->guard);
    return result;
}

void rwlock_release(struct rwlock *lock)
{
    spinlock_acquire(&lock->guard);
    check_rwlock_release(lock);
    bool was_writer = lock->writer != NULL;
    if (was_writer)
        lock->writer = NULL;
    else
        lock->readers--;
    admit_waiters(lock, was_writer && lock->policy == RWLOCK_FAIR);
    spinlock_release(&lock->guard);
}
