/* Sets of signals, and the calling thread's mask. */
#include "signals.h"

void set_from_kernel(sigset_t *set, signal_set bits)
{
    bits &= ~LIBRARY_SIGNALS;
    *set = (sigset_t){{(uint32_t)bits, (uint32_t)(bits >> 32)}};
}

int sigemptyset(sigset_t *set)
{
    set_from_kernel(set, 0);
    return 0;
}

int sigfillset(sigset_t *set)
{
    set_from_kernel(set, ~(signal_set)0);
    return 0;
}

int sigaddset(sigset_t *set, int signal)
{
    if (!signal_is_public(signal))
        return errno_fail(EINVAL);
    set_from_kernel(set, set_to_kernel(set) | SIGNAL_BIT(signal));
    return 0;
}

int sigdelset(sigset_t *set, int signal)
{
    if (!signal_is_public(signal))
        return errno_fail(EINVAL);
    set_from_kernel(set, set_to_kernel(set) & ~SIGNAL_BIT(signal));
    return 0;
}

int sigismember(const sigset_t *set, int signal)
{
    if (signal <= 0 || signal >= NSIG)
        return errno_fail(EINVAL);
    return (set_to_kernel(set) & SIGNAL_BIT(signal)) != 0;
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *earlier)
{
    signal_set bits = set != NULL ? set_to_kernel(set) : 0, earlier_bits = 0;
    long result = system_call(SYS_SIGNAL_MASK, how, set != NULL ? (uintptr_t)&bits : 0, (uintptr_t)&earlier_bits);

    if (result == 0 && earlier != NULL)
        set_from_kernel(earlier, earlier_bits);
    return (int)-result;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *earlier)
{
    return errno_result(-pthread_sigmask(how, set, earlier));
}

int sigpending(sigset_t *set)
{
    signal_set bits = 0;

    system_call(SYS_SIGNAL_PENDING, (uintptr_t)&bits, 0, 0);
    set_from_kernel(set, bits);
    return 0;
}
