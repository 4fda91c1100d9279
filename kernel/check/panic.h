/* Stopping the machine, and saying why. Each of these ends the run with status 125. */
#pragma once

#include <stdint.h>

/* For a bug in the kernel: shows the cause, the thread, the locks that it holds and a backtrace. */
_Noreturn void panic(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, with the backtrace starting from these registers. */
_Noreturn void panic_at(uintptr_t eip, uintptr_t ebp, const char *cause);

/* For a machine or a request that the kernel cannot work with: one line. */
_Noreturn void refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define ASSERT(condition) ((condition) ? (void)0 : panic("%s:%d: failed: %s", __FILE__, __LINE__, #condition))
