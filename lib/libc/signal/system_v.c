/* The older calls that hold, release or ignore one signal. */
#include "signals.h"

static int mask_change(int how, int signal)
{
    sigset_t set;

    sigemptyset(&set);
    return sigaddset(&set, signal) != 0 ? -1 : sigprocmask(how, &set, NULL);
}

int sighold(int signal)
{
    return mask_change(SIG_BLOCK, signal);
}

int sigrelse(int signal)
{
    return mask_change(SIG_UNBLOCK, signal);
}

int sigignore(int signal)
{
    return sigaction(signal, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
}
