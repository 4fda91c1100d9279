/* The spinlock: a waiter repeats xchg until it reads "free".
 *
 * A waiter that has spun for some tens of milliseconds goes to sleep. No sound use of a spinlock waits that long, and
 * the kernel can report a deadlock only among threads that sleep.
 */
#include "wait.h"

/* Under `explore`, where the holder cannot run meanwhile, this is set to 0. */
uint32_t spins_before_sleep = 8000000;

enum { SPIN_FREE, SPIN_LOCKED, SPIN_HAS_SLEEPERS };

static _Atomic uint32_t *word_of(pthread_spinlock_t *lock)
{
    return (_Atomic uint32_t *)lock;
}

int pthread_spin_init(pthread_spinlock_t *lock, int shared)
{
    (void)shared;
    *lock = SPIN_FREE;
    return 0;
}

int pthread_spin_destroy(pthread_spinlock_t *lock)
{
    return *lock == SPIN_FREE ? 0 : EBUSY;
}

int pthread_spin_lock(pthread_spinlock_t *lock)
{
    uint32_t mark = SPIN_LOCKED, seen;

    for (uint32_t spins = 0; (seen = atomic_exchange(word_of(lock), mark)) != SPIN_FREE; spins++) {
        if (spins > spins_before_sleep)
            word_wait(lock, SPIN_HAS_SLEEPERS, &(struct wait){.kind = ADDRESS_SPINLOCK, .object = lock});
        /* If our xchg wiped out the sleepers' mark, it is up to us to put it back. */
        if (seen == SPIN_HAS_SLEEPERS || spins == spins_before_sleep)
            mark = SPIN_HAS_SLEEPERS;
    }
    thread_note_hold(lock, CALLER_ADDRESS());
    return 0;
}

int pthread_spin_trylock(pthread_spinlock_t *lock)
{
    uint32_t expected = SPIN_FREE;

    if (!atomic_compare_exchange_strong(word_of(lock), &expected, SPIN_LOCKED))
        return EBUSY;
    thread_note_hold(lock, CALLER_ADDRESS());
    return 0;
}

int pthread_spin_unlock(pthread_spinlock_t *lock)
{
    thread_forget_hold(lock);
    if (atomic_exchange(word_of(lock), SPIN_FREE) == SPIN_HAS_SLEEPERS)
        word_wake_one(lock);
    return 0;
}
