/* What becomes of a program that does something impossible. */
#pragma once

#include "abi/signal.h"
#include "arch/trap.h"

/* For exceptions from ring 3. They return if the program has a handler. `error` is what space_fault returned. */
void fault_bad_access(const struct trap_frame *frame, uintptr_t address, int error);
void fault_bad_instruction(const struct trap_frame *frame);

/* Reports that the calling thread did `deed`, with its backtrace, and ends its process by that signal. */
_Noreturn void fault_end_program(int signal, const char *deed);
