/* The xchg spinlock, as programs get it. Their holder goes back to ring 3, so interrupts must stay on, and it can be
 * preempted while others spin. After program_spin_time a spinner sleeps instead, so that a deadlock can be seen.
 */
#pragma once

#include "dev/clock.h"
#include "sched/waitqueue.h"

extern uint64_t program_spin_time; /* 0 under a schedule, where the holder cannot run meanwhile */

struct program_spinlock {
    struct spinlock word;  /* only tested, set and cleared */
    struct spinlock guard; /* of `tired` */
    struct waitqueue tired;
    _Atomic uint32_t contentions;
};

void program_spinlock_init(struct program_spinlock *lock, const char *name);

/* Returns 0 with the lock, or -ETIMEDOUT or -EINTR without it. */
int program_spinlock_acquire(struct program_spinlock *lock, uint64_t deadline);
void program_spinlock_release(struct program_spinlock *lock);
