/* Signals, as the kernel and the C library both see them. The numbers and flags are those of i386 Linux. */
#pragma once

#include <stdint.h>

#include "signal_numbers.h"

/* The C library sends this one to a thread that is to be cancelled, and hides it and the next from programs. */
#define SIGNAL_CANCEL 32

typedef uint64_t signal_set;

#define SIGNAL_BIT(signal) ((signal_set)1 << ((signal)-1))

#define HANDLER_DEFAULT 0
#define HANDLER_IGNORE  1

struct signal_action {
    uintptr_t handler;
    uint32_t flags;
    signal_set mask;
    uintptr_t entry; /* the kernel calls entry(struct signal_frame *), which calls the handler and must not return */
};

struct signal_details {
    int32_t code;    /* si_code */
    uint32_t source; /* the sender's pid, or the address of a fault */
    int32_t value;   /* a child's status, or what sigqueue sent */
};

/* What the kernel puts on the stack for a handler. The C library saves the FPU's state itself. */
struct signal_frame {
    uint32_t eax, ebx, ecx, edx, esi, edi, ebp, esp, eip, eflags;
    signal_set mask; /* the mask to go back to */
    int32_t signal;
    struct signal_details details;
    uintptr_t handler;
    uint32_t flags;
};

/* In nanoseconds. No time remaining means no alarm, and no interval means that it rings once. */
struct alarm_setting {
    uint64_t remaining;
    uint64_t interval;
};
