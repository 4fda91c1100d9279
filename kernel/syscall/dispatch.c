/* Where every system call arrives. */
#include "syscall/calls.h"

#include "check/event.h"

enum { GROUP_SIZE = 10 };

/* By tens of the call's number. */
static call_group *const groups[SYSCALL_LIMIT / GROUP_SIZE + 1] = {
    process_call, thread_call, memory_call, machine_call, object_call, object_call,
    file_call,    file_call,   file_call,   signal_call,  signal_call, thread_call,
};

/* These spend nearly all their time under a spinlock, or take none to speak of. Turning interrupts on around them, and
 * at each release, would cost more than the calls themselves. */
static bool is_brief(uint32_t number)
{
    return number == SYS_ADDRESS_WAIT || number == SYS_ADDRESS_WAKE || number == SYS_YIELD || number == SYS_GETPID ||
           number == SYS_GETPPID;
}

static inline int syscall_perform(struct trap_frame *frame)
{
    uint32_t number = frame->eax;
    call_group *group = number < SYSCALL_LIMIT ? groups[number / GROUP_SIZE] : NULL;
    return group != NULL ? group(number, frame->ebx, frame->esi, frame->edi) : -ENOSYS;
}

void syscall_handle(struct trap_frame *frame)
{
    current_task()->syscall_count++;
    if (!is_brief(frame->eax) || RARELY(watcher != NULL))
        interrupts_on();
    frame->eax =
        (uint32_t)(RARELY(watcher != NULL) ? watcher->syscall(frame, syscall_perform) : syscall_perform(frame));
    interrupts_off();
    task_resume();
}
