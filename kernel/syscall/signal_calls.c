/* The system calls about signals. */
#include "syscall/calls.h"

#include "proc/alarm.h"

/* Arguments that a program may leave out by passing NULL. */
static int optional_read(void *to, uintptr_t from, size_t size)
{
    return from == 0 ? 0 : user_read(to, from, size);
}

static int optional_write(uintptr_t to, const void *from, size_t size)
{
    return to == 0 ? 0 : user_write(to, from, size);
}

/* Signal 0 only asks whether the target exists. Nothing can stop a process. */
static bool can_be_sent(uint32_t signal)
{
    return signal < NSIG && signal != SIGSTOP;
}

/* As in POSIX, with jobs for process groups. -1 reaches the rest of the caller's own job, and no further. */
static bool is_addressed(const struct process *process, int pid)
{
    const struct process *self = current_process();
    if (pid > 0)
        return process->pid == pid;
    if (pid < -1)
        return -process->job == pid;
    return process->job == self->job && (pid == 0 || process != self);
}

/* Needs process_lock. */
static int send_to_process(struct process *process, int signal, struct signal_details details)
{
    if (signal == 0)
        return 0;
    if (process->is_shell)
        return -EPERM;
    if (details.code == SI_QUEUE && signal >= SIGRTMIN && (process->signals.pending & SIGNAL_BIT(signal)))
        return -EAGAIN;
    signal_send(process, signal, details);
    return 0;
}

static int call_kill(int pid, uint32_t signal, int code, int value)
{
    struct signal_details details = {code, (uint32_t)current_process()->pid, value};
    if (!can_be_sent(signal))
        return -EINVAL;
    int result = pid == NO_PARENT_PID ? -EPERM : -ESRCH;
    sleeplock_acquire(&process_lock);
    list_for_each (process, &processes, struct process, link)
        if (is_addressed(process, pid))
            result = send_to_process(process, (int)signal, details);
    sleeplock_release(&process_lock);
    return result;
}

static int call_thread_kill(int tid, uint32_t signal)
{
    if (!can_be_sent(signal))
        return -EINVAL;
    sleeplock_acquire(&process_lock);
    struct task *task = task_find_sibling(tid);
    if (task != NULL && signal != 0)
        signal_send_to_task(task, (int)signal);
    sleeplock_release(&process_lock);
    return task != NULL ? 0 : -ESRCH;
}

static int call_action(uint32_t signal, uintptr_t pointer, uintptr_t earlier_pointer)
{
    struct signal_action action;
    if (signal == 0 || signal >= NSIG || (pointer != 0 && (SIGNAL_BIT(signal) & SIGNALS_UNBLOCKABLE)))
        return -EINVAL;
    if (optional_read(&action, pointer, sizeof action) < 0)
        return -EFAULT;
    sleeplock_acquire(&process_lock);
    struct signal_action earlier = current_process()->signals.actions[signal];
    if (pointer != 0)
        signal_set_action((int)signal, &action);
    sleeplock_release(&process_lock);
    return optional_write(earlier_pointer, &earlier, sizeof earlier);
}

/* Only a task itself changes its mask, so it can read that without the lock. */
static int call_mask(uint32_t how, uintptr_t pointer, uintptr_t earlier_pointer)
{
    signal_set set, earlier = current_task()->signals.mask;
    if (pointer != 0) {
        if (how > SIG_SETMASK)
            return -EINVAL;
        if (user_read(&set, pointer, sizeof set) < 0)
            return -EFAULT;
        sleeplock_acquire(&process_lock);
        signal_set_mask(how == SIG_BLOCK ? earlier | set : how == SIG_UNBLOCK ? earlier & ~set : set);
        sleeplock_release(&process_lock);
    }
    return optional_write(earlier_pointer, &earlier, sizeof earlier);
}

static int call_pending(uintptr_t pointer)
{
    const struct task *task = current_task();
    sleeplock_acquire(&process_lock);
    signal_set pending = (task->signals.pending | task->process->signals.pending) & task->signals.mask;
    sleeplock_release(&process_lock);
    return user_write(pointer, &pending, sizeof pending);
}

static int call_suspend(uintptr_t pointer)
{
    signal_set mask = current_task()->signals.mask;
    return optional_read(&mask, pointer, sizeof mask) < 0 ? -EFAULT : signal_suspend(mask);
}

static int call_wait(uintptr_t set_pointer, uintptr_t details_pointer, uintptr_t deadline_pointer)
{
    signal_set wanted;
    struct signal_details details;
    uint64_t deadline;
    if (user_read(&wanted, set_pointer, sizeof wanted) < 0 || deadline_read(&deadline, deadline_pointer) < 0)
        return -EFAULT;
    int result = signal_wait(wanted, &details, deadline);
    return result > 0 && optional_write(details_pointer, &details, sizeof details) < 0 ? -EFAULT : result;
}

static int call_stack(uintptr_t base, uint32_t size)
{
    if (!user_range_is_valid(base, size))
        return -EFAULT;
    current_task()->signals.stack_base = base;
    current_task()->signals.stack_size = size;
    return 0;
}

static int call_alarm(uintptr_t pointer, uintptr_t earlier_pointer)
{
    struct alarm_setting setting;
    if (optional_read(&setting, pointer, sizeof setting) < 0)
        return -EFAULT;
    struct alarm_setting earlier = alarm_swap(pointer != 0 ? &setting : NULL);
    return optional_write(earlier_pointer, &earlier, sizeof earlier);
}

int signal_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_KILL:
        return call_kill((int)first, second, SI_USER, 0);
    case SYS_THREAD_KILL:
        return call_thread_kill((int)first, second);
    case SYS_SIGNAL_ACTION:
        return call_action(first, second, third);
    case SYS_SIGNAL_MASK:
        return call_mask(first, second, third);
    case SYS_SIGNAL_PENDING:
        return call_pending(first);
    case SYS_SIGNAL_SUSPEND:
        return call_suspend(first);
    case SYS_SIGNAL_WAIT:
        return call_wait(first, second, third);
    case SYS_SIGNAL_RETURN:
        return signal_return(first);
    case SYS_SIGNAL_QUEUE:
        return (int)first > 0 ? call_kill((int)first, second, SI_QUEUE, (int)third) : -ESRCH;
    case SYS_SIGNAL_STACK:
        return call_stack(first, second);
    case SYS_ALARM:
        return call_alarm(first, second);
    default:
        return -ENOSYS;
    }
}
