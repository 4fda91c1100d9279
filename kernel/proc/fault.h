/* What becomes of a program that does something impossible. */
#pragma once

#include "arch/trap.h"

enum {
    SIGNAL_INTERRUPT = 2,
    SIGNAL_ILLEGAL = 4,
    SIGNAL_TRAP = 5,
    SIGNAL_ABORT = 6,
    SIGNAL_ARITHMETIC = 8,
    SIGNAL_KILL = 9,
    SIGNAL_BAD_ACCESS = 11,
    SIGNAL_CHILD = 17,
    SIGNAL_CONTINUE = 18,
    SIGNAL_URGENT = 23,
    SIGNAL_CPU_LIMIT = 24,
    SIGNAL_WINDOW = 28,
    SIGNAL_LIMIT = 65,
};

/* For exceptions from ring 3. `error` is what space_fault returned. */
void fault_bad_access(const struct trap_frame *frame, uintptr_t address, int error);
void fault_bad_instruction(const struct trap_frame *frame);

/* Reports that the calling thread did `deed`, with its backtrace, and ends its process by that signal. */
_Noreturn void fault_end_program(int signal, const char *deed);
