/* Linux's own calls that programs make directly: a few through syscall(), with futex among them, and prctl. */
#include <linux/futex.h>
#include <stdarg.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "libc/thread/wait.h"

static long futex_wait(uint32_t *word, uint32_t expected, uint64_t deadline)
{
    struct address_wait request = {
        .deadline = deadline,
        .word = (uintptr_t)word,
        .expected = expected,
        .kind = ADDRESS_FUTEX,
        .object = (uintptr_t)word,
    };

    return system_call(SYS_ADDRESS_WAIT, (uintptr_t)&request, 0, 0);
}

/* The kernel's two calls on a word are the heart of futex. It finds out by itself whether a word is private. */
static long futex(va_list arguments)
{
    uint32_t *word = va_arg(arguments, uint32_t *);
    int flags = va_arg(arguments, int), operation = flags & ~(FUTEX_PRIVATE_FLAG | FUTEX_CLOCK_REALTIME);
    uint32_t value = va_arg(arguments, uint32_t);

    if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET)
        return system_call(SYS_ADDRESS_WAKE, (uintptr_t)word, value, 0);
    if (operation != FUTEX_WAIT && operation != FUTEX_WAIT_BITSET)
        return -ENOSYS;

    const struct timespec *timeout = va_arg(arguments, const struct timespec *);
    uint64_t deadline = UINT64_MAX;
    if (timeout != NULL && (timeout->tv_sec < 0 || !timespec_to_wait(timeout, &deadline)))
        return -EINVAL;
    if (timeout != NULL && operation == FUTEX_WAIT)
        deadline += clock_read(CLOCK_KIND_MONOTONIC);
    else if (timeout != NULL && (flags & FUTEX_CLOCK_REALTIME))
        deadline = deadline_from_wall(deadline);
    return futex_wait(word, value, deadline);
}

long syscall(long number, ...)
{
    switch (number) {
    case SYS_getpid:
        return getpid();
    case SYS_getppid:
        return getppid();
    case SYS_gettid:
        return gettid();
    case SYS_sched_yield:
        return sched_yield();
    case SYS_futex:
        return errno_result(WITH_ARGUMENTS(number, futex(arguments)));
    default:
        return errno_fail(ENOSYS);
    }
}

int prctl(int option, ...)
{
    char shortened[THREAD_NAME_SIZE] = "";
    va_list arguments;

    va_start(arguments, option);
    char *name = va_arg(arguments, char *);
    va_end(arguments);

    if (option == PR_GET_NAME)
        return pthread_getname_np(pthread_self(), name, THREAD_NAME_SIZE);
    if (option != PR_SET_NAME)
        return errno_fail(EINVAL);
    return pthread_setname_np(pthread_self(), strncpy(shortened, name, sizeof shortened - 1));
}
