/* Signals: a way to make a task leave what it is doing, even a sleep, and run a function of the program or end.
 *
 * Sending marks the signal as pending and interrupts a task. That task acts on it later, by itself, on its way back to
 * ring 3, where it holds no lock. process_lock guards everything here.
 */
#pragma once

#include "abi/signal.h"
#include "arch/trap.h"

struct process;
struct task;

#define SIGNALS_UNBLOCKABLE (SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP))

struct process_signals {
    struct signal_action actions[NSIG];
    signal_set pending; /* for whichever task takes it first */
    struct signal_details details[NSIG];
    uint64_t alarm_deadline; /* 0 for none */
    uint64_t alarm_interval;
    bool has_had_ctrl_c;
};

struct task_signals {
    signal_set pending; /* for this task alone */
    signal_set mask;
    signal_set awaited; /* what it would take in sigwait, blocked or not */
    bool is_suspended;  /* in sigsuspend, and so under a passing mask */
    signal_set lasting_mask;
    uintptr_t stack_base; /* for SA_ONSTACK handlers */
    uint32_t stack_size;
};

/* signal.c: sending. These need process_lock. */

void signal_send(struct process *process, int signal, struct signal_details details);
void signal_send_to_task(struct task *task, int signal);

/* Whether sending it would end the process at once. */
bool signal_would_end(struct process *process, int signal);

/* Interrupts a task for each pending signal that one can take. For when the one that was chosen may no longer. */
void signal_find_takers(struct process *process);

/* Sends SIGCHLD. Returns false if the parent has said that it will not wait for its children. */
bool signal_child_ended(const struct process *child);

/* Changes what a signal does, for the caller's process. */
void signal_set_action(int signal, const struct signal_action *action);
void signal_set_mask(signal_set mask);

/* What a new task gets from its creator, and what exec takes away. */
void signal_inherit(struct task *task, const struct task *creator);
void signal_reset_handlers(struct task *task);

/* Sends the caller a signal, as a broken pipe does. Takes process_lock. */
void signal_raise(int signal);

/* signal_receive.c: acting on them. These take process_lock, and work on the calling task. */

/* Ends the task's process, or makes the task enter a handler, if a pending signal says so. */
void signal_deliver(void);

/* Makes the task enter its handler for a fault. Returns false if it has none that can run. */
bool signal_catch_fault(int signal, struct signal_details details);

/* The system calls. */
int signal_return(uintptr_t frame_pointer);
int signal_suspend(signal_set mask);
int signal_wait(signal_set wanted, struct signal_details *details, uint64_t deadline);

/* Whether the clock or the user is expected to signal the process, so that it is not deadlocked. Needs process_lock. */
bool signal_is_expected(struct process *process);

static inline bool action_has_handler(const struct signal_action *action)
{
    return action->handler != HANDLER_DEFAULT && action->handler != HANDLER_IGNORE;
}

/* There is no job control, so the signals that would stop a process do nothing by default. */
static inline bool action_ignores(const struct signal_action *action, int signal)
{
    const signal_set harmless = SIGNAL_BIT(SIGCHLD) | SIGNAL_BIT(SIGCONT) | SIGNAL_BIT(SIGURG) | SIGNAL_BIT(SIGWINCH) |
                                SIGNAL_BIT(SIGTSTP) | SIGNAL_BIT(SIGTTIN) | SIGNAL_BIT(SIGTTOU);
    return action->handler == HANDLER_IGNORE || (action->handler == HANDLER_DEFAULT && (harmless & SIGNAL_BIT(signal)));
}

/* The lowest signal in a set that is not empty. */
static inline int signal_first(signal_set set)
{
    return (uint32_t)set != 0 ? __builtin_ctz((uint32_t)set) + 1 : __builtin_ctz((uint32_t)(set >> 32)) + 33;
}
