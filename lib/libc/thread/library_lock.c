/* The lock that guards the library's own state.
 *
 * The word holds the address of the holder's struct thread, so taking the lock and naming its holder are one step.
 * That lets a signal handler call printf safely, wherever it interrupts another printf's locking.
 */
#include "cancel.h"
#include "wait.h"

#define HAS_SLEEPERS 1u

static ALWAYS_INLINE bool library_lock_take(struct library_lock *lock, uint32_t flags)
{
    uint32_t expected = 0;

    return atomic_compare_exchange_strong(&lock->word, &expected, (uintptr_t)thread_current() | flags);
}

static NEVER_INLINE void library_lock_wait(struct library_lock *lock)
{
    /* Others may be asleep behind us, so we take the lock with the flag set. */
    while (!library_lock_take(lock, HAS_SLEEPERS)) {
        uint32_t seen = lock->word;
        if (seen != 0 && atomic_compare_exchange_strong(&lock->word, &seen, seen | HAS_SLEEPERS))
            word_wait(&lock->word, seen | HAS_SLEEPERS, &(struct wait){.kind = ADDRESS_LIBRARY, .object = lock});
    }
}

ALWAYS_INLINE void library_lock_acquire(struct library_lock *lock)
{
    cancel_postpone();
    if (!library_lock_take(lock, 0))
        library_lock_wait(lock);
}

ALWAYS_INLINE void library_lock_release(struct library_lock *lock)
{
    if (atomic_exchange(&lock->word, 0) & HAS_SLEEPERS)
        word_wake_one(&lock->word);
    cancel_resume();
}

static bool recursive_lock_take_again(struct recursive_lock *lock)
{
    if ((lock->lock.word & ~HAS_SLEEPERS) != (uintptr_t)thread_current())
        return false;
    lock->depth++;
    return true;
}

void recursive_lock_acquire(struct recursive_lock *lock)
{
    if (!recursive_lock_take_again(lock))
        library_lock_acquire(&lock->lock);
}

bool recursive_lock_try(struct recursive_lock *lock)
{
    if (recursive_lock_take_again(lock))
        return true;
    cancel_postpone();
    if (library_lock_take(&lock->lock, 0))
        return true;
    cancel_resume();
    return false;
}

void recursive_lock_release(struct recursive_lock *lock)
{
    if (lock->depth > 0)
        lock->depth--;
    else
        library_lock_release(&lock->lock);
}
