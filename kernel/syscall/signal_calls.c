/* The system calls that send signals. Every signal takes its default action. */
#include "syscall/calls.h"

#include "proc/fault.h"

static bool is_ignored(int signal)
{
    return signal == 0 || signal == SIGNAL_CHILD || signal == SIGNAL_CONTINUE || signal == SIGNAL_URGENT ||
           signal == SIGNAL_WINDOW;
}

int signal_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    (void)third;
    int id = (int)first, signal = (int)second;
    if (number != SYS_KILL && number != SYS_THREAD_KILL)
        return -ENOSYS;
    if (second >= SIGNAL_LIMIT)
        return -EINVAL;

    sleeplock_acquire(&process_lock);
    const struct task *task = id == 0 ? current_task() : number == SYS_THREAD_KILL ? task_find(id) : NULL;
    struct process *process = task != NULL ? task->process : number == SYS_KILL ? process_find(id) : NULL;
    int result = process == NULL ? -ESRCH : process->is_shell ? -EPERM : 0;
    bool is_abort = signal == SIGNAL_ABORT && process == current_process();
    if (result == 0 && !is_abort && !is_ignored(signal))
        process_end(process, ENDED_BY_SIGNAL(signal));
    sleeplock_release(&process_lock);
    if (is_abort)
        fault_end_program(signal, "called abort");
    return result;
}
