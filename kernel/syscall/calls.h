/* The system calls, in groups. Each function checks a call's arguments and calls down; abi/syscall.h says what they
 * are. They run with interrupts on, and return -ENOSYS for a number that they do not know.
 */
#pragma once

#include "abi/syscall.h"
#include "mm/user.h"
#include "proc/process.h"

typedef int call_group(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third);

call_group process_call, thread_call, memory_call, machine_call, object_call, file_call, signal_call;

/* Reads a deadline argument. Whatever it says, the wait can be interrupted. Returns 0 or -EFAULT. */
static inline int deadline_read(uint64_t *deadline, uintptr_t pointer)
{
    *deadline = NO_DEADLINE;
    int result = pointer == 0 ? 0 : user_read(deadline, pointer, sizeof *deadline);
    *deadline = MIN(*deadline, NO_DEADLINE);
    return result;
}
