/* A task is a thread's life inside a program: its number there, what it waits for and what it holds. */
#pragma once

#include "abi/notes.h"
#include "abi/syscall.h"
#include "arch/trap.h"
#include "base/macros.h"
#include "proc/pause.h"
#include "proc/signal.h"
#include "proc/wait.h"
#include "sched/thread.h"

enum { HOLD_LIMIT = 64, PREEMPTION_HOLD_TICKS = 1000 };

struct task_identity {
    int tid;    /* unique on the machine; a process's first is also its pid */
    int number; /* counts creations within the process; 0 for its first thread */
    uintptr_t routine;
};

/* A kernel object that the task has locked, and the return address of the call that did it. */
struct hold {
    struct object *object;
    uintptr_t site;
};

struct task {
    struct thread *thread;
    struct process *process;
    struct task_identity identity;

    /* Guarded by process_lock. */
    struct link link; /* in its process */
    enum policy policy;
    int priority;            /* as the program set it */
    volatile bool is_doomed; /* it exits instead of going back to ring 3 */
    struct observation seen;
    struct task_signals signals;

    /* Written by the task itself. */
    struct wait wait;
    uint32_t syscall_count;
    int ticks_unpreempted;
    int hold_count;
    struct hold holds[HOLD_LIMIT];
};

/* Keeps programs' priorities from the scheduler. For the schedule search, which chooses by itself who runs. */
extern bool tasks_ignore_priorities;

static inline struct task *current_task(void)
{
    return current_thread()->task;
}

/* The program's registers, as they were when it last entered the kernel. */
static inline struct trap_frame *task_frame(const struct task *task)
{
    return (struct trap_frame *)task->thread->stack_top - 1;
}

/* Brackets a sleep that the program asked for, so that reports can explain it. */
static inline void task_wait_begin(struct wait wait)
{
    current_task()->wait = wait;
}

static inline void task_wait_end(void)
{
    current_task()->wait = (struct wait){0};
}

/* The next five need process_lock. */

/* Adds a task that will enter ring 3 with these registers, and with the caller's priority and FPU if it is a task too.
 * NULL if memory runs out. Nothing can fail after this, and thread_start(task->thread) lets it go.
 */
struct task *task_create(struct process *process, const struct trap_frame *registers);

/* NULL if there is none. The second looks only in the caller's process, and takes 0 for the caller. */
struct task *task_find(int tid);
struct task *task_find_sibling(int tid);

/* Makes it exit on its next way back to ring 3, and hurries it there. */
void task_doom(struct task *task);

/* Makes tids, and so pids, start over. No process may be left. */
void task_restart_numbers(void);

/* The registers with which a thread begins. */
struct trap_frame task_first_registers(uintptr_t entry, uintptr_t stack);

/* SYS_THREAD_CREATE and SYS_THREAD_EXIT. */
int task_spawn(const struct thread_request *request);
_Noreturn void task_exit(uintptr_t exit_word);

/* Counts a tick against a task that holds the cli/sti lock. For the interrupt handler. */
void task_tick(void);

/* Acts on a pause, on being doomed, and on signals. For task_resume. */
void task_attend(void);

/* The last step before every return to ring 3, with interrupts off. No locks are held here, so it is safe to exit. */
static inline void task_resume(void)
{
    while (RARELY(current_thread()->is_interrupted || task_must_pause()))
        task_attend();
}
