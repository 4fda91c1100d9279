/* The ways into the kernel, and the registers that each of them saves. */
#pragma once

#include "arch/x86.h"

enum vector {
    VECTOR_DIVIDE = 0,
    VECTOR_DEBUG = 1,
    VECTOR_NMI = 2, /* a panic stops the other CPUs with it */
    VECTOR_BREAKPOINT = 3,
    VECTOR_INVALID_OPCODE = 6,
    VECTOR_NO_FPU = 7,
    VECTOR_DOUBLE_FAULT = 8,
    VECTOR_PAGE_FAULT = 14,
    VECTOR_X87_ERROR = 16,
    VECTOR_SSE_ERROR = 19,

    VECTOR_PIC = 32, /* its 16 lines, in order */
    VECTOR_PIT = VECTOR_PIC + 0,
    VECTOR_KEYBOARD = VECTOR_PIC + 1,
    VECTOR_UART = VECTOR_PIC + 4,

    VECTOR_TICK = 48,      /* from one CPU to another: the PIT ticked */
    VECTOR_ATTENTION = 49, /* ... look at should_switch, and at whether your thread was interrupted */
    VECTOR_FLUSH = 50,     /* ... page tables changed */
    VECTOR_SPURIOUS = 255,
    VECTOR_COUNT
};

enum { PAGE_FAULT_WRITE = 1 << 1 }; /* in the error code */

/* Lowest address first: what trap_entry.S pushes, then what the CPU pushed. */
struct trap_frame {
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
    uint32_t vector, error;
    uint32_t eip, cs, eflags;
    uint32_t esp, ss; /* only there if the trap came from ring 3 */
};

static inline bool trap_is_from_user(const struct trap_frame *frame)
{
    return (frame->cs & 3) == 3;
}

/* If set, it sees each interrupt and each single step of kernel code. For the self-tests and the labs' grader. */
extern void (*volatile trap_watcher)(struct trap_frame *frame);

/* In trap_entry.S. */
extern void (*const trap_entries[VECTOR_COUNT])(void);
void sysenter_entry(void);
void debug_entry(void);
void nmi_entry(void);
_Noreturn void trap_return(struct trap_frame *frame);

/* What they call, with interrupts off. */
void trap_handle(struct trap_frame *frame);
void syscall_handle(struct trap_frame *frame);
_Noreturn void trap_double_fault(void);
