/* Sending a signal: deciding whether it matters, and which task is to take it. */
#include "proc/signal.h"

#include "proc/process.h"

static bool would_take(const struct task *task, int signal)
{
    return task != NULL && ((~task->signals.mask | task->signals.awaited) & SIGNAL_BIT(signal));
}

/* The first task that would act on the signal now, or NULL if all block it. */
static struct task *taker_find(struct process *process, int signal)
{
    list_for_each (task, &process->tasks, struct task, link)
        if (!task->is_doomed && would_take(task, signal))
            return task;
    return NULL;
}

/* A blocked signal has no effect yet: by the time that it is unblocked, its action may be another. */
static bool is_unblocked(const struct task *task, int signal)
{
    return task != NULL && !(task->signals.mask & SIGNAL_BIT(signal));
}

static bool is_fatal_to(const struct task *task, int signal)
{
    if (!is_unblocked(task, signal) || (task->signals.awaited & SIGNAL_BIT(signal)))
        return false;
    const struct signal_action *action = &task->process->signals.actions[signal];
    return action->handler == HANDLER_DEFAULT && !action_ignores(action, signal);
}

bool signal_would_end(struct process *process, int signal)
{
    return is_fatal_to(taker_find(process, signal), signal);
}

static void post(struct process *process, struct task *taker, signal_set *pending, int signal)
{
    if (is_unblocked(taker, signal) && action_ignores(&process->signals.actions[signal], signal))
        return;
    /* A task that signals itself ends in signal_deliver, which can say where it was. */
    if (is_fatal_to(taker, signal) && taker != current_task()) {
        process_end(process, ENDED_BY_SIGNAL(signal));
        return;
    }
    *pending |= SIGNAL_BIT(signal);
    if (would_take(taker, signal))
        thread_interrupt(taker->thread);
}

void signal_send(struct process *process, int signal, struct signal_details details)
{
    if (!(process->signals.pending & SIGNAL_BIT(signal)))
        process->signals.details[signal] = details;
    post(process, taker_find(process, signal), &process->signals.pending, signal);
}

void signal_send_to_task(struct task *task, int signal)
{
    post(task->process, task, &task->signals.pending, signal);
}

void signal_raise(int signal)
{
    sleeplock_acquire(&process_lock);
    signal_send_to_task(current_task(), signal);
    sleeplock_release(&process_lock);
}

void signal_find_takers(struct process *process)
{
    for (signal_set left = process->signals.pending; left != 0; left &= left - 1) {
        struct task *taker = taker_find(process, signal_first(left));
        if (taker != NULL)
            thread_interrupt(taker->thread);
    }
}

bool signal_child_ended(const struct process *child)
{
    const struct signal_action *action = &child->parent->signals.actions[SIGCHLD];
    bool has_exited = ending_signal(child->ending) == 0;
    struct signal_details details = {.code = has_exited ? CLD_EXITED : CLD_KILLED,
                                     .source = (uint32_t)child->pid,
                                     .value = has_exited ? ending_status(child->ending) : ending_signal(child->ending)};
    if (action->handler == HANDLER_IGNORE)
        return false;
    signal_send(child->parent, SIGCHLD, details);
    return !(action->flags & SA_NOCLDWAIT);
}

void signal_set_action(int signal, const struct signal_action *action)
{
    struct process *process = current_process();
    process->signals.actions[signal] = *action;
    process->signals.actions[signal].mask &= ~SIGNALS_UNBLOCKABLE;
    if (!action_ignores(action, signal))
        return;
    process->signals.pending &= ~SIGNAL_BIT(signal);
    list_for_each (task, &process->tasks, struct task, link)
        task->signals.pending &= ~SIGNAL_BIT(signal);
}

void signal_set_mask(signal_set mask)
{
    struct task *task = current_task();
    struct process *process = task->process;
    signal_set newly_blocked = mask & ~task->signals.mask;
    task->signals.mask = mask & ~SIGNALS_UNBLOCKABLE;
    if (process->signals.pending & newly_blocked)
        signal_find_takers(process);
    if ((process->signals.pending | task->signals.pending) & ~task->signals.mask)
        thread_interrupt(task->thread);
}

void signal_inherit(struct task *task, const struct task *creator)
{
    task->signals.mask = creator->signals.mask;
    if (task->process == creator->process)
        return;
    task->signals.stack_base = creator->signals.stack_base;
    task->signals.stack_size = creator->signals.stack_size;
    for (int signal = 1; signal < NSIG; signal++)
        task->process->signals.actions[signal] = creator->process->signals.actions[signal];
}

void signal_reset_handlers(struct task *task)
{
    task->signals.stack_size = 0;
    for (int signal = 1; signal < NSIG; signal++) {
        struct signal_action *action = &task->process->signals.actions[signal];
        *action =
            (struct signal_action){.handler = action->handler == HANDLER_IGNORE ? HANDLER_IGNORE : HANDLER_DEFAULT};
    }
}
