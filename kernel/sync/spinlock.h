/* The spinlock: mutual exclusion between CPUs, by busy waiting on xchg.
 *
 * Interrupts are off while it is held. Otherwise a handler that wanted it would spin for ever on top of the holder,
 * and a holder that lost the CPU would keep the others spinning for a whole quantum.
 *
 * Interrupt handlers may use it. The holder must not sleep, nor take it again. It is not fair. Hold it briefly.
 */
#pragma once

#include "arch/cpu.h"

struct spinlock {
    volatile uint32_t locked;
    struct cpu *holder;  /* written by the holder; for the checks */
    const char *name;    /* a string that lives for ever; locks with one name share one place in the lock order */
    uint8_t order_class; /* belongs to check/locks.c */
};

#define SPINLOCK_INIT(lock_name)                                                                                       \
    {                                                                                                                  \
        .name = (lock_name)                                                                                            \
    }

void spinlock_init(struct spinlock *lock, const char *name);
void spinlock_acquire(struct spinlock *lock);
bool spinlock_try_acquire(struct spinlock *lock);
void spinlock_release(struct spinlock *lock);

/* Whether this CPU holds it. */
static inline bool spinlock_is_held(const struct spinlock *lock)
{
    return !interrupts_are_on() && lock->holder == current_cpu();
}

/* The lock word alone, with interrupts left as they are. Of all who try at once, exactly one gets back the 0. */
static inline bool spinlock_test_and_set(struct spinlock *lock)
{
    return exchange(&lock->locked, 1) == 0;
}

/* A plain store will do: x86 shows other CPUs our stores in order, so they see the critical section's first. */
static inline void spinlock_clear(struct spinlock *lock)
{
    __atomic_store_n(&lock->locked, 0, __ATOMIC_RELEASE);
}
