/* Sending signals to processes and threads. */
#include <stdlib.h>

#include "signals.h"

int kill(pid_t pid, int signal)
{
    return errno_result(system_call(SYS_KILL, pid, signal, 0));
}

int killpg(pid_t group, int signal)
{
    return group < 0 ? errno_fail(EINVAL) : kill(-group, signal);
}

int sigqueue(pid_t pid, int signal, union sigval value)
{
    return errno_result(system_call(SYS_SIGNAL_QUEUE, pid, signal, value.sival_int));
}

int raise(int signal)
{
    return errno_result(-pthread_kill(pthread_self(), signal));
}

int pthread_kill(pthread_t id, int signal)
{
    if (signal != 0 && !signal_is_public(signal))
        return EINVAL;
    /* The handler runs inside this call and may never return, so no lock may be held. */
    if (id == pthread_self())
        return (int)-system_call(SYS_THREAD_KILL, 0, signal, 0);

    struct thread *thread = thread_acquire(id);
    if (thread == NULL)
        return ESRCH;
    /* A thread that has ended but has not been joined still has a valid id, and the signal comes to nothing. */
    int tid = thread->is_running ? thread->notes.tid : 0;
    thread_table_release();
    if (tid != 0)
        system_call(SYS_THREAD_KILL, tid, signal, 0);
    return 0;
}

void abort(void)
{
    signal_set only_abort = SIGNAL_BIT(SIGABRT);
    struct signal_action by_default = {.handler = HANDLER_DEFAULT};

    /* A handler gets one chance to jump away. */
    for (;;) {
        system_call(SYS_SIGNAL_MASK, SIG_UNBLOCK, (uintptr_t)&only_abort, 0);
        system_call(SYS_THREAD_KILL, 0, SIGABRT, 0);
        system_call(SYS_SIGNAL_ACTION, SIGABRT, (uintptr_t)&by_default, 0);
    }
}
