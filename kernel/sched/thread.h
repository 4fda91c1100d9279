/* Threads: a kernel stack, the registers saved on it, and what the scheduler needs to know. */
#pragma once

#include "arch/context.h"
#include "arch/fpu.h"
#include "base/list.h"

enum thread_state { THREAD_NEW, THREAD_READY, THREAD_RUNNING, THREAD_BLOCKED, THREAD_DEAD };

/* A larger priority is more urgent. Programs may have 0 to 99. */
enum { PRIORITY_IDLE = -1, PRIORITY_NORMAL = 0, PRIORITY_PROGRAM_LIMIT = 99, PRIORITY_SHELL, PRIORITY_MONITOR };

struct thread {
    int id;
    const char *name;
    void (*function)(void *argument);
    void *argument;
    char *stack_top;
    bool has_no_quantum; /* ticks do not end its turn, as under SCHED_FIFO; set without scheduler_lock */

    /* Guarded by scheduler_lock. */
    enum thread_state state;
    struct link all_link;    /* in all_threads */
    struct link queue_link;  /* in the run queue if ready, in a wait queue if blocked */
    struct context *context; /* where it continues; meaningless while it runs */
    struct cpu *cpu;         /* where it runs, or last ran */
    int priority;            /* the greater of the next two, and the one that counts */
    int base_priority;       /* its own */
    int borrowed_priority;   /* lent by threads that wait for it */
    int ticks_left;          /* of its quantum */
    uint32_t switches;       /* how often it has left the CPU */
    uint64_t cycles;         /* spent on a CPU, up to the last of those */

    /* Its sleep in a wait queue. Guarded by scheduler_lock too. */
    struct waitqueue *waiting_on;
    uint64_t deadline;
    struct link timeout_link;
    int wait_result;
    volatile bool is_interrupted; /* see thread_interrupt; the thread itself clears it */

    /* These belong to sync/inheritlock.c. The scheduler only asks whether the first is NULL. */
    struct inheritlock *wanted_lock; /* the one that it waits for, or has just given up on */
    struct list owned_locks;

    /* Written by the thread itself once it runs. */
    uint64_t wait_key;            /* see waitqueue_wake_matching */
    int preemption_holds;         /* above 0 it is not preempted: the cli/sti lock of programs */
    struct sleeplock *held_locks; /* belongs to check/locks.c */
    struct task *task;            /* its life in a program; NULL for a kernel thread */
    struct address_space *space;  /* NULL for a kernel thread, which can run in any */
    struct actor *actor;          /* belongs to check/explore */
    uint32_t watched_number;      /* belongs to check/trace_run.c */
    uintptr_t tls;
    struct fpu_state fpu;
};

extern struct list all_threads; /* guarded by scheduler_lock */

/* Makes a thread that will call function(argument) with interrupts on, and exit if that returns. NULL if out of memory.
 * It does not run before thread_start, and the pointer must not be used after, unless the thread is known to be alive.
 */
struct thread *thread_create(const char *name, void (*function)(void *argument), void *argument);
void thread_start(struct thread *thread);

_Noreturn void thread_exit(void);

/* Frees a thread that was never started, or a dead one that has left its stack. */
void thread_free(struct thread *thread);

/* Sleeps until clock_now() reaches the deadline. Returns 0, or -EINTR. */
int thread_sleep_until(uint64_t deadline);

/* Ends the thread's sleep with -EINTR, and every later one until it clears is_interrupted. WAIT_FOREVER is exempt. */
void thread_interrupt(struct thread *thread);

/* The cycles that the thread has spent on a CPU so far. */
uint64_t thread_cycles(struct thread *thread);
