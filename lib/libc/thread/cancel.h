/* Cancellation, as the rest of the library needs it. */
#pragma once

#include "thread.h"

static ALWAYS_INLINE bool cancel_is_pending(void)
{
    struct thread *self = thread_current();

    return self->cancel_is_requested && !self->cancel_is_disabled;
}

/* Ends the calling thread, now or at the last cancel_resume. */
void cancel_act(void);

/* A cancellation point. */
static ALWAYS_INLINE void cancel_test(void)
{
    if (cancel_is_pending())
        cancel_act();
}

/* Between these two the thread does not end, so that it leaves no lock held and no queue pointing into its stack. */
static ALWAYS_INLINE void cancel_postpone(void)
{
    thread_current()->cancel_postponed++;
}

static ALWAYS_INLINE void cancel_resume(void)
{
    struct thread *self = thread_current();

    if (--self->cancel_postponed == 0 && self->cancel_is_due)
        cancel_act();
}

static ALWAYS_INLINE void cleanup_push(struct __cleanup *entry, void (*routine)(void *), void *argument)
{
    struct thread *self = thread_current();

    *entry = (struct __cleanup){routine, argument, self->cleanup};
    /* An asynchronous cancellation must not find the entry half written. */
    atomic_signal_fence(memory_order_release);
    self->cleanup = entry;
}

static ALWAYS_INLINE void cleanup_remove(const struct __cleanup *entry)
{
    thread_current()->cleanup = entry->__outer;
}

/* Makes a system call, unless the flag is set before the call has begun: then it returns -ECANCELED.
 * A signal handler that interrupts it between the two labels must send it back to the first. */
long system_call_unless(const atomic_bool *flag, enum syscall_number number, uintptr_t first, uintptr_t second,
                        uintptr_t third);
extern const char system_call_unless_test[], system_call_unless_made[];

/* Makes a system call that sleeps. Returns -ECANCELED if the thread is to be cancelled, and leaves that to the caller.
 * Returns -EINTR only after a handler whose effect is at least `fails_at`. */
static ALWAYS_INLINE long system_call_sleeping(enum interruption fails_at, enum syscall_number number, uintptr_t first,
                                               uintptr_t second, uintptr_t third)
{
    static const atomic_bool never = false;
    struct thread *self = thread_current();
    const atomic_bool *flag = self->cancel_is_disabled ? &never : &self->cancel_is_requested;
    long result;

    do {
        self->interruption = INTERRUPTION_NONE;
        result = system_call_unless(flag, number, first, second, third);
    } while (result == -EINTR && self->interruption < fails_at);
    return result;
}
