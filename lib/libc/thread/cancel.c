/* Acting on a cancellation: the thread's own settings, its cleanup handlers, and system calls as cancellation points.
 */
#include "cancel.h"

void cancel_act(void)
{
    struct thread *self = thread_current();

    if (self->cancel_postponed == 0)
        pthread_exit(PTHREAD_CANCELED);
    self->cancel_is_due = true;
}

void pthread_testcancel(void)
{
    cancel_test();
}

/* Both settings have 0 and 1 as their only values. */
static int cancel_configure(atomic_bool *setting, int value, int *earlier)
{
    if (value != 0 && value != 1)
        return EINVAL;

    bool was = atomic_exchange(setting, value);
    if (earlier != NULL)
        *earlier = was;
    if (thread_current()->cancel_is_asynchronous)
        cancel_test();
    return 0;
}

int pthread_setcancelstate(int state, int *earlier)
{
    return cancel_configure(&thread_current()->cancel_is_disabled, state, earlier);
}

int pthread_setcanceltype(int type, int *earlier)
{
    return cancel_configure(&thread_current()->cancel_is_asynchronous, type, earlier);
}

void __cleanup_push(struct __cleanup *entry, void (*routine)(void *), void *argument)
{
    cleanup_push(entry, routine, argument);
}

void __cleanup_pop(struct __cleanup *entry, int execute)
{
    cleanup_remove(entry);
    if (execute)
        entry->__routine(entry->__argument);
}

static long cancellation_point(enum interruption fails_at, enum syscall_number number, uintptr_t first,
                               uintptr_t second, uintptr_t third)
{
    long result = system_call_sleeping(fails_at, number, first, second, third);

    if (result != -ECANCELED && !(result == -EINTR && cancel_is_pending()))
        return result;
    cancel_act();
    /* The caller holds a stream's lock, and ends when it lets go. Until then, what it has buffered must not be lost. */
    if (number != SYS_WRITE)
        return -ECANCELED;
    while ((result = system_call(number, first, second, third)) == -EINTR)
        continue;
    return result;
}

long system_call_cancellable(enum syscall_number number, uintptr_t first, uintptr_t second, uintptr_t third)
{
    return cancellation_point(INTERRUPTION_RESTARTS, number, first, second, third);
}

long system_call_restarting(enum syscall_number number, uintptr_t first, uintptr_t second, uintptr_t third)
{
    return cancellation_point(INTERRUPTION_FAILS, number, first, second, third);
}
