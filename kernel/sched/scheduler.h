/* The scheduler: the most urgent ready threads run, and equals take turns, one quantum each.
 *
 * All CPUs share one run queue, and one lock guards it, every wait queue and every thread's state. That lock is held
 * across a context switch: the thread that leaves takes it and the thread that arrives releases it. So no CPU can pick
 * up a thread before another has finished putting it down.
 */
#pragma once

#include "sched/thread.h"
#include "sync/spinlock.h"

enum { DEFAULT_QUANTUM = 10, QUANTUM_LIMIT = 1000 };

extern struct spinlock scheduler_lock;
extern struct list run_queue; /* the ready threads */
extern int scheduler_quantum; /* in ticks, which are milliseconds */

/* At boot, on each CPU: the first makes its idle thread, and the second leaves the boot stack for good. */
void scheduler_add_cpu(void);
_Noreturn void scheduler_start(void);

/* Goes to the back of the line, behind the ready threads of the same priority. */
void scheduler_yield(void);

/* Counts a tick against the thread on this CPU. For the interrupt handler. */
void scheduler_tick(void);

/* Gives up the CPU if a more urgent thread is ready, or the quantum is over. Called when should_switch is set. */
void scheduler_preempt(void);

/* These set base_priority and borrowed_priority. Lending PRIORITY_NORMAL ends a loan. */
void scheduler_set_priority(struct thread *thread, int priority);
void scheduler_lend_priority(struct thread *thread, int priority);

/* The rest need scheduler_lock. */

/* Puts a new or woken thread in the run queue, and calls a CPU to it if one has less urgent work. */
void scheduler_make_ready(struct thread *thread);

/* Runs the first ready thread, or the idle one. The caller holds no other lock. It has already changed its own state
 * and, unless it is dead or idle, joined a queue.
 */
void scheduler_switch(void);

/* The first thing that the arriving thread does: it frees the one that left, if that is dead. */
void scheduler_finish_switch(struct thread *previous);
