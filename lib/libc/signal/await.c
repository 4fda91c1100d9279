/* Waiting for signals. */
#include <latchkey.h>
#include <unistd.h>

#include "libc/thread/wait.h"
#include "signals.h"

int pause(void)
{
    return errno_result(system_call_cancellable(SYS_SIGNAL_SUSPEND, 0, 0, 0));
}

int sigsuspend(const sigset_t *mask)
{
    signal_set bits = set_to_kernel(mask);

    return errno_result(system_call_cancellable(SYS_SIGNAL_SUSPEND, (uintptr_t)&bits, 0, 0));
}

/* Returns the signal, or a negated errno. */
static long signal_await(const sigset_t *set, siginfo_t *info, const uint64_t *deadline)
{
    signal_set bits = set_to_kernel(set);
    struct signal_details details = {0};
    long result = system_call_cancellable(SYS_SIGNAL_WAIT, (uintptr_t)&bits, (uintptr_t)&details, (uintptr_t)deadline);

    /* POSIX knows only one code for a signal that a program sent. */
    if (details.code == SI_TKILL)
        details.code = SI_USER;
    if (result > 0 && info != NULL)
        info_from_kernel(info, result, &details);
    return result == -ETIMEDOUT ? -EAGAIN : result;
}

int sigwait(const sigset_t *set, int *signal)
{
    long result;

    do
        result = signal_await(set, NULL, NULL);
    while (result == -EINTR);
    if (result < 0)
        return (int)-result;
    *signal = result;
    return 0;
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info)
{
    return sigtimedwait(set, info, NULL);
}

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *duration)
{
    uint64_t nanoseconds;

    if (duration == NULL)
        return errno_result(signal_await(set, info, NULL));
    if (duration->tv_sec < 0 || !timespec_to_wait(duration, &nanoseconds))
        return errno_fail(EINVAL);
    return errno_result(signal_await(set, info, &(uint64_t){lk_now() + nanoseconds}));
}
