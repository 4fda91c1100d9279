/* Installing signal handlers, and running them. */
#include "signals.h"

#define FPU_STATE_SIZE 512
#define MXCSR_DEFAULT  0x1F80

/* The signals for which siginterrupt has turned off the SA_RESTART that `signal` would give. */
static _Atomic signal_set interrupting;

static __thread stack_t alternate_stack;

void info_from_kernel(siginfo_t *info, int signal, const struct signal_details *details)
{
    *info = (siginfo_t){
        .si_signo = signal, .si_code = details->code, .si_pid = (pid_t)details->source, .si_status = details->value};
}

/* The interrupted code may be halfway through a calculation, and the handler must start with an empty FPU. */
static void handler_run(struct signal_frame *frame)
{
    _Alignas(16) unsigned char fpu_state[FPU_STATE_SIZE];
    const uint32_t mxcsr = MXCSR_DEFAULT;
    siginfo_t info;

    info_from_kernel(&info, frame->signal, &frame->details);
    __asm__ volatile("fxsave %0; fninit; ldmxcsr %1" : "=m"(fpu_state) : "m"(mxcsr) : "memory");
    ((void (*)(int, siginfo_t *, void *))frame->handler)(frame->signal, &info, frame);
    __asm__ volatile("fxrstor %0" : : "m"(fpu_state) : "memory");
}

void signal_entry(struct signal_frame *frame)
{
    struct thread *self = thread_current();
    enum interruption earlier = self->interruption, effect = INTERRUPTION_NONE;

    handler_run(frame);

    /* The system call that we interrupted reads this to learn whether it is to fail with EINTR. */
    if (frame->signal != SIGNAL_CANCEL)
        effect = frame->flags & SA_RESTART ? INTERRUPTION_RESTARTS : INTERRUPTION_FAILS;
    self->interruption = effect > earlier ? effect : earlier;

    /* A thread that has tested for cancellation but not yet gone to sleep must test again, or it would sleep on. */
    if (frame->eip > (uintptr_t)system_call_unless_test && frame->eip < (uintptr_t)system_call_unless_made)
        frame->eip = (uintptr_t)system_call_unless_test;

    for (;;)
        __asm__ volatile("int %0" : : "i"(SYSCALL_VECTOR), "a"(SYS_SIGNAL_RETURN), "b"(frame) : "memory");
}

int sigaction(int signal, const struct sigaction *action, struct sigaction *earlier)
{
    struct signal_action wanted = {.entry = (uintptr_t)signal_entry}, old = {0};

    if (!signal_is_public(signal))
        return errno_fail(EINVAL);
    if (action != NULL) {
        wanted.handler = (uintptr_t)action->sa_handler;
        wanted.flags = (uint32_t)action->sa_flags;
        wanted.mask = set_to_kernel(&action->sa_mask);
    }

    long result = system_call(SYS_SIGNAL_ACTION, signal, action != NULL ? (uintptr_t)&wanted : 0, (uintptr_t)&old);
    if (result == 0 && earlier != NULL) {
        *earlier = (struct sigaction){.sa_handler = (__sighandler_t)old.handler, .sa_flags = (int)old.flags};
        set_from_kernel(&earlier->sa_mask, old.mask);
    }
    return errno_result(result);
}

__sighandler_t signal(int number, __sighandler_t handler)
{
    struct sigaction action = {.sa_handler = handler}, earlier;

    if (!signal_is_public(number) || handler == SIG_ERR) {
        errno = EINVAL;
        return SIG_ERR;
    }
    action.sa_flags = interrupting & SIGNAL_BIT(number) ? 0 : SA_RESTART;
    return sigaction(number, &action, &earlier) == 0 ? earlier.sa_handler : SIG_ERR;
}

int siginterrupt(int signal, int interrupts)
{
    struct sigaction action;

    if (sigaction(signal, NULL, &action) != 0)
        return -1;
    if (interrupts) {
        interrupting |= SIGNAL_BIT(signal);
        action.sa_flags &= ~SA_RESTART;
    } else {
        interrupting &= ~SIGNAL_BIT(signal);
        action.sa_flags |= SA_RESTART;
    }
    return sigaction(signal, &action, NULL);
}

int sigaltstack(const stack_t *stack, stack_t *earlier)
{
    stack_t old = alternate_stack;

    if (old.ss_size == 0)
        old.ss_flags = SS_DISABLE;
    else if ((uintptr_t)&old - (uintptr_t)old.ss_sp < old.ss_size)
        old.ss_flags = SS_ONSTACK;

    if (stack != NULL) {
        if (old.ss_flags == SS_ONSTACK)
            return errno_fail(EPERM);
        if (stack->ss_flags != 0 && stack->ss_flags != SS_DISABLE)
            return errno_fail(EINVAL);
        if (stack->ss_flags == 0 && stack->ss_size < MINSIGSTKSZ)
            return errno_fail(ENOMEM);
        alternate_stack = stack->ss_flags == 0 ? *stack : (stack_t){0};
        system_call(SYS_SIGNAL_STACK, (uintptr_t)alternate_stack.ss_sp, alternate_stack.ss_size, 0);
    }
    if (earlier != NULL)
        *earlier = old;
    return 0;
}
