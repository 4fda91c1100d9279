/* What the files of this folder share. */
#pragma once

#include <signal.h>

#include "abi/signal.h"
#include "libc/thread/cancel.h"

/* The two numbers below SIGRTMIN belong to the library, as they do on Linux. */
#define LIBRARY_SIGNALS (SIGNAL_BIT(SIGNAL_CANCEL) | SIGNAL_BIT(SIGNAL_CANCEL + 1))

static inline bool signal_is_public(int signal)
{
    return signal > 0 && signal < NSIG && !(SIGNAL_BIT(signal) & LIBRARY_SIGNALS);
}

static inline signal_set set_to_kernel(const sigset_t *set)
{
    return ((signal_set)set->__bits[1] << 32 | set->__bits[0]) & ~LIBRARY_SIGNALS;
}

void set_from_kernel(sigset_t *set, signal_set bits);
void info_from_kernel(siginfo_t *info, int signal, const struct signal_details *details);

/* Where the kernel starts every handler. */
_Noreturn void signal_entry(struct signal_frame *frame);
