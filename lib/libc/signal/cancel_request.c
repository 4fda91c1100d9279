/* pthread_cancel: sets a flag in the thread, and sends it a signal so that it wakes up to see the flag. */
#include "signals.h"

/* A deferred cancellation needs nothing from the handler: the call that it interrupts tests the flag again. */
static void cancel_handle(int signal)
{
    (void)signal;
    if (thread_current()->cancel_is_asynchronous)
        cancel_test();
}

int pthread_cancel(pthread_t id)
{
    struct signal_action action = {.handler = (uintptr_t)cancel_handle, .entry = (uintptr_t)signal_entry};
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;
    /* A thread that has disabled cancellation looks at the flag when it enables it again. */
    if (!atomic_exchange(&thread->cancel_is_requested, true) && !thread->cancel_is_disabled && thread->is_running) {
        system_call(SYS_SIGNAL_ACTION, SIGNAL_CANCEL, (uintptr_t)&action, 0);
        system_call(SYS_THREAD_KILL, thread->notes.tid, SIGNAL_CANCEL, 0);
    }
    thread_table_release();
    return 0;
}
