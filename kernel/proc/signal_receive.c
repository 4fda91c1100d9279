/* Receiving a signal: entering a handler and coming back from it, or waiting for the signal to arrive. */
#include "mm/user.h"
#include "proc/fault.h"
#include "proc/process.h"

enum { STACK_ALIGNMENT = 16 };

/* Carry, parity, adjust, zero, sign, direction and overflow: all that a program may ask to get back. */
#define FLAGS_OF_PROGRAM 0xCD5u

/* What a handler's stack begins with: a call of entry(&frame) that seems to come from the interrupted instruction. */
struct handler_call {
    uintptr_t return_address;
    uintptr_t frame_pointer;
    struct signal_frame frame;
};

/* Takes the lowest pending signal among `wanted`, the task's own before its process's. Returns 0 if there is none. */
static int signal_take(struct task *task, signal_set wanted, struct signal_details *details)
{
    struct process *process = task->process;
    signal_set *pending = task->signals.pending & wanted ? &task->signals.pending : &process->signals.pending;
    if ((*pending & wanted) == 0)
        return 0;
    int signal = signal_first(*pending & wanted);
    *pending &= ~SIGNAL_BIT(signal);
    if (pending == &process->signals.pending)
        *details = process->signals.details[signal];
    else
        *details = (struct signal_details){.code = SI_TKILL, .source = (uint32_t)process->pid};
    return signal;
}

static uintptr_t handler_stack(const struct task *task, const struct signal_action *action)
{
    const struct task_signals *signals = &task->signals;
    uintptr_t stack = task_frame(task)->esp;
    bool is_on_it = stack - signals->stack_base <= signals->stack_size;
    return (action->flags & SA_ONSTACK) && signals->stack_size != 0 && !is_on_it
               ? signals->stack_base + signals->stack_size
               : stack;
}

/* Saves the task's registers on its own stack, and points them at the handler. Returns false if the stack is full. */
static bool handler_enter(struct task *task, int signal, struct signal_details details)
{
    struct signal_action *action = &task->process->signals.actions[signal];
    struct trap_frame *saved = task_frame(task);
    uintptr_t arguments = ROUND_DOWN(handler_stack(task, action) - sizeof(struct handler_call), STACK_ALIGNMENT);
    uintptr_t stack = arguments - offsetof(struct handler_call, frame_pointer);
    struct handler_call call = {
        .return_address = saved->eip,
        .frame_pointer = stack + offsetof(struct handler_call, frame),
        .frame = {saved->eax, saved->ebx, saved->ecx, saved->edx, saved->esi, saved->edi, saved->ebp, saved->esp,
                  saved->eip, saved->eflags,
                  .mask = task->signals.is_suspended ? task->signals.lasting_mask : task->signals.mask,
                  .signal = signal, .details = details, .handler = action->handler, .flags = action->flags},
    };
    if (user_write(stack, &call, sizeof call) < 0)
        return false;

    saved->eip = action->entry;
    saved->esp = stack;
    saved->eflags = FLAG_RESERVED | FLAG_INTERRUPTS;
    task->signals.is_suspended = false;
    signal_set_mask(task->signals.mask | action->mask | (action->flags & SA_NODEFER ? 0 : SIGNAL_BIT(signal)));
    if (action->flags & SA_RESETHAND)
        action->handler = HANDLER_DEFAULT;
    return true;
}

/* The frame is the program's to forge, so nothing is taken from it that the program could not have set by itself. */
int signal_return(uintptr_t frame_pointer)
{
    struct trap_frame *saved = task_frame(current_task());
    struct signal_frame frame;
    if (user_read(&frame, frame_pointer, sizeof frame) < 0)
        fault_end_program(SIGSEGV, "returned from a signal handler with its stack gone (segmentation fault)");

    *saved = task_first_registers(frame.eip, frame.esp);
    saved->eflags |= frame.eflags & FLAGS_OF_PROGRAM;
    saved->ebx = frame.ebx;
    saved->ecx = frame.ecx;
    saved->edx = frame.edx;
    saved->esi = frame.esi;
    saved->edi = frame.edi;
    saved->ebp = frame.ebp;
    sleeplock_acquire(&process_lock);
    signal_set_mask(frame.mask);
    sleeplock_release(&process_lock);
    return (int)frame.eax;
}

/* Returns the first signal that has an effect, or 0. */
static int signal_next(struct task *task, struct signal_details *details)
{
    int signal;
    do
        signal = signal_take(task, ~task->signals.mask, details);
    while (signal != 0 && action_ignores(&task->process->signals.actions[signal], signal));
    return signal;
}

void signal_deliver(void)
{
    struct task *task = current_task();
    struct process *process = task->process;
    struct signal_details details;

    sleeplock_acquire(&process_lock);
    int signal = signal_next(task, &details);
    bool is_fatal = signal != 0 && !action_has_handler(&process->signals.actions[signal]);
    bool has_room = signal == 0 || is_fatal || handler_enter(task, signal, details);
    if (task->signals.is_suspended) {
        task->signals.is_suspended = false;
        signal_set_mask(task->signals.lasting_mask);
    }
    sleeplock_release(&process_lock);

    if (!has_room)
        fault_end_program(SIGSEGV, "had a stack overflow on its way into a signal handler (segmentation fault)");
    if (is_fatal && signal == SIGABRT && details.source == (uint32_t)process->pid)
        fault_end_program(signal, "called abort");
    if (is_fatal)
        process_exit(ENDED_BY_SIGNAL(signal));
}

bool signal_catch_fault(int signal, struct signal_details details)
{
    struct task *task = current_task();
    sleeplock_acquire(&process_lock);
    bool is_caught = action_has_handler(&task->process->signals.actions[signal]) &&
                     !(task->signals.mask & SIGNAL_BIT(signal)) && handler_enter(task, signal, details);
    sleeplock_release(&process_lock);
    return is_caught;
}

static const struct wait_kind signal_arrival = {.scope = WAIT_ACROSS_JOBS, .before = "waits for a signal"};

/* Needs process_lock, and lets go of it meanwhile. Nobody signals the condition: only an interruption ends the sleep.
 */
static int sleep_until_interrupted(uint64_t deadline)
{
    struct condvar arrival = CONDVAR_INIT("a signal");
    task_wait_begin((struct wait){.kind = &signal_arrival});
    int result = condvar_wait_until(&arrival, &process_lock, deadline);
    task_wait_end();
    return result;
}

/* The lasting mask comes back only after signal_deliver has picked a signal under the passing one. */
int signal_suspend(signal_set mask)
{
    struct task_signals *signals = &current_task()->signals;
    sleeplock_acquire(&process_lock);
    signals->lasting_mask = signals->mask;
    signals->is_suspended = true;
    signal_set_mask(mask);
    sleep_until_interrupted(NO_DEADLINE);
    thread_interrupt(current_thread());
    sleeplock_release(&process_lock);
    return -EINTR;
}

int signal_wait(signal_set wanted, struct signal_details *details, uint64_t deadline)
{
    struct task *task = current_task();
    int error = 0, signal;
    sleeplock_acquire(&process_lock);
    task->signals.awaited = wanted & ~SIGNALS_UNBLOCKABLE;
    while ((signal = signal_take(task, task->signals.awaited, details)) == 0 && error == 0)
        error = sleep_until_interrupted(deadline);
    task->signals.awaited = 0;
    signal_find_takers(task->process); /* we may have been chosen for more than one */
    sleeplock_release(&process_lock);
    return signal != 0 ? signal : error;
}

static bool has_any_handler(const struct process *process)
{
    for (int signal = 1; signal < NSIG; signal++)
        if (signal != SIGNAL_CANCEL && action_has_handler(&process->signals.actions[signal]))
            return true;
    return false;
}

bool signal_is_expected(struct process *process)
{
    const struct process_signals *signals = &process->signals;
    bool is_alone = process->tasks.first == process->tasks.last && process->job == process->pid;
    list_for_each (task, &process->tasks, struct task, link) {
        signal_set acted_on = ~task->signals.mask | task->signals.awaited;
        if (signals->alarm_deadline != 0 && (acted_on & SIGNAL_BIT(SIGALRM)) &&
            signals->actions[SIGALRM].handler != HANDLER_IGNORE)
            return true;
        if (task->wait.kind != &signal_arrival)
            continue;
        /* It waits for Ctrl-C if it is ready to take that, or if being killed is all that can happen to it. */
        if ((task->signals.awaited & SIGNAL_BIT(SIGINT)) || action_has_handler(&signals->actions[SIGINT]) ||
            (is_alone && task->signals.awaited == 0 && !has_any_handler(process)))
            return true;
    }
    return false;
}
