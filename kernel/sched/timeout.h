/* Deadlines: ends a thread's sleep at the first tick after its time has come. */
#pragma once

#include "dev/clock.h"
#include "sched/waitqueue.h"

static inline bool timeout_has_passed(uint64_t deadline)
{
    return deadline < NO_DEADLINE && (deadline == NO_WAIT || deadline <= clock_now());
}

/* These two need scheduler_lock. */
void timeout_start(struct thread *thread, uint64_t deadline);
void timeout_cancel(struct thread *thread);

/* Wakes the threads that are due. For the PIT's handler. */
void timeout_expire(void);
