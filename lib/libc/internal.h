/* What the parts of the C library share, and programs never see. Names need no prefix: see names.awk. */
#pragma once

#include <bits/types.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>

#include "abi/notes.h"
#include "abi/syscall.h"

/* Marks a definition that a program may replace, for the library's own calls too. */
#define REPLACEABLE __attribute__((weak))

/* Defines another name for a function of the same file. */
#define ALIAS(name, original) extern __typeof__(original)(name) __attribute__((alias(#original)))

/* Evaluates `call`, in which `arguments` is the list of the function's arguments after `last`. */
#define WITH_ARGUMENTS(last, call)                                                                                     \
    ({                                                                                                                 \
        va_list arguments;                                                                                             \
        va_start(arguments, last);                                                                                     \
        int call_result = (call);                                                                                      \
        va_end(arguments);                                                                                             \
        call_result;                                                                                                   \
    })

#define CALLER_ADDRESS() ((uintptr_t)__builtin_return_address(0))

#define PAGE_SIZE              4096u
#define NANOSECONDS_PER_SECOND 1000000000
#define TICKS_PER_SECOND       100 /* the unit of times() */

/* Returns the kernel's result: a value, or a negated errno. Leaves ebp alone, so the kernel can walk the frames. */
static inline __attribute__((always_inline)) long system_call(enum syscall_number number, uintptr_t first,
                                                              uintptr_t second, uintptr_t third)
{
    long result;

    __asm__ volatile("movl %%esp, %%ecx\n\t"
                     "movl $1f, %%edx\n\t"
                     "sysenter\n"
                     "1:"
                     : "=a"(result)
                     : "0"(number), "b"(first), "S"(second), "D"(third)
                     : "ecx", "edx", "memory", "cc");
    return result;
}

static inline bool result_is_error(long result)
{
    return (unsigned long)result >= (unsigned long)-4095;
}

/* Sets errno and returns -1. */
static inline int errno_fail(int error)
{
    errno = error;
    return -1;
}

/* Turns the kernel's result into POSIX's: the value, or -1 with errno set. */
static inline long errno_result(long result)
{
    return result_is_error(result) ? errno_fail((int)-result) : result;
}

static inline uint64_t clock_read(enum clock_kind kind)
{
    uint64_t nanoseconds = 0;

    system_call(SYS_CLOCK, kind, (uintptr_t)&nanoseconds, 0);
    return nanoseconds;
}

/* The kernel's deadlines are on the monotonic clock. Reading that one last makes them a little late, not early. */
static inline uint64_t deadline_from_wall(uint64_t when)
{
    uint64_t wall = clock_read(CLOCK_KIND_WALL);

    return when > wall ? when - wall + clock_read(CLOCK_KIND_MONOTONIC) : 0;
}

static inline struct timespec timespec_from(uint64_t nanoseconds)
{
    return (struct timespec){(time_t)(nanoseconds / NANOSECONDS_PER_SECOND),
                             (long)(nanoseconds % NANOSECONDS_PER_SECOND)};
}

/* The rest is defined in thread/ and signal/. */

extern struct program_notes program_notes;

/* A system call that may sleep, and so is a cancellation point. The first form returns -EINTR after any signal
 * handler; the second makes the call again if the handler was installed with SA_RESTART. */
long system_call_cancellable(enum syscall_number number, uintptr_t first, uintptr_t second, uintptr_t third);
long system_call_restarting(enum syscall_number number, uintptr_t first, uintptr_t second, uintptr_t third);

/* Guards the library's own state. All zeros is a free lock. Taking one is no cancellation point and keeps errno. */
struct library_lock {
    _Atomic uint32_t word;
};

void library_lock_acquire(struct library_lock *lock);
void library_lock_release(struct library_lock *lock);

/* The same for a FILE, whose holder may take it again. */
struct recursive_lock {
    struct library_lock lock;
    uint32_t depth; /* how often the holder has taken it again */
};

void recursive_lock_acquire(struct recursive_lock *lock);
bool recursive_lock_try(struct recursive_lock *lock);
void recursive_lock_release(struct recursive_lock *lock);

/* Called around a fork, outside the library's locks. They run the pthread_atfork handlers. */
void thread_fork_prepare(void);
void thread_fork_parent(void);
void thread_fork_child(void);
