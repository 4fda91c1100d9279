/* Where every system call arrives. */
#include "syscall/calls.h"

#include "check/event.h"

enum { GROUP_SIZE = 10 };

/* By tens of the call's number. */
static call_group *const groups[SYSCALL_LIMIT / GROUP_SIZE + 1] = {
    process_call, thread_call, memory_call, machine_call, object_call, object_call,
    file_call,    file_call,   file_call,   signal_call,  signal_call, thread_call,
};

static inline int syscall_perform(struct trap_frame *frame)
{
    uint32_t number = frame->eax;
    call_group *group = number < SYSCALL_LIMIT ? groups[number / GROUP_SIZE] : NULL;
    return group != NULL ? group(number, frame->ebx, frame->esi, frame->edi) : -ENOSYS;
}

void syscall_handle(struct trap_frame *frame)
{
    current_task()->syscall_count++;
    interrupts_on();
    frame->eax =
        (uint32_t)(RARELY(watcher != NULL) ? watcher->syscall(frame, syscall_perform) : syscall_perform(frame));
    interrupts_off();
    task_resume();
}
