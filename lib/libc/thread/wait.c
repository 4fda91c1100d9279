/* Sleeping on a word of memory, with a timeout. */
#include "wait.h"

#include <latchkey.h>

#include "cancel.h"

#define VISITORS_ARE_AWAITED 0x80000000u

enum { PAUSE_LIMIT = 4, PAUSE_ROUNDS = 2000 }; /* a pause is a few microseconds */

bool pause_before_sleeping(int *pauses)
{
    static int cpu_count;

    if (cpu_count == 0)
        cpu_count = lk_cpu_count();
    if (cpu_count == 1 || ++*pauses > PAUSE_LIMIT)
        return false;
    for (int round = 0; round < PAUSE_ROUNDS; round++)
        __asm__ volatile("");
    return true;
}

bool timespec_to_wait(const struct timespec *time, uint64_t *nanoseconds)
{
    if (time->tv_nsec < 0 || time->tv_nsec >= NANOSECONDS_PER_SECOND)
        return false;
    *nanoseconds = time->tv_sec < 0 ? 0 : (uint64_t)time->tv_sec * NANOSECONDS_PER_SECOND + (uint64_t)time->tv_nsec;
    return true;
}

static bool timeout_to_deadline(const struct timeout *timeout, uint64_t *deadline)
{
    if (!timespec_to_wait(timeout->when, deadline))
        return false;
    if (timeout->clock == CLOCK_REALTIME)
        *deadline = deadline_from_wall(*deadline);
    return true;
}

static bool wait_is_timed(const struct wait *wait)
{
    return wait->timeout != NULL && wait->timeout->when != NULL;
}

ALWAYS_INLINE bool wait_describe(struct address_wait *request, const volatile void *word, const struct wait *wait)
{
    *request = (struct address_wait){
        .deadline = UINT64_MAX,
        .word = (uintptr_t)word,
        .kind = wait->kind,
        .object = (uintptr_t)wait->object,
        .holder = (uintptr_t)wait->holder,
    };
    return !wait_is_timed(wait) || timeout_to_deadline(wait->timeout, &request->deadline);
}

int word_wait(const volatile void *word, uint32_t expected, const struct wait *wait)
{
    struct address_wait request;

    if (!wait_describe(&request, word, wait))
        return EINVAL;
    request.expected = expected;
    if (!wait->is_cancellable)
        return system_call(SYS_ADDRESS_WAIT, (uintptr_t)&request, 0, 0) == -ETIMEDOUT ? ETIMEDOUT : 0;

    /* As on Linux, SA_RESTART does not restart a timed wait. */
    enum interruption fails_at = wait_is_timed(wait) ? INTERRUPTION_RESTARTS : INTERRUPTION_FAILS;
    long result = system_call_sleeping(fails_at, SYS_ADDRESS_WAIT, (uintptr_t)&request, 0, 0);
    return result == -ETIMEDOUT || result == -EINTR || result == -ECANCELED ? (int)-result : 0;
}

void word_wake_one(const volatile void *word)
{
    system_call(SYS_ADDRESS_WAKE, (uintptr_t)word, 1, 0);
}

void word_wake_all(const volatile void *word)
{
    system_call(SYS_ADDRESS_WAKE, (uintptr_t)word, INT32_MAX, 0);
}

void visitors_enter(struct visitors *visitors)
{
    atomic_fetch_add(&visitors->word, 1);
}

void visitors_leave(struct visitors *visitors)
{
    if (atomic_fetch_sub(&visitors->word, 1) == (VISITORS_ARE_AWAITED | 1))
        word_wake_all(&visitors->word);
}

void visitors_wait_until_gone(struct visitors *visitors)
{
    uint32_t seen = atomic_fetch_or(&visitors->word, VISITORS_ARE_AWAITED) | VISITORS_ARE_AWAITED;

    while (seen != VISITORS_ARE_AWAITED) {
        word_wait(&visitors->word, seen, &(struct wait){.kind = ADDRESS_LIBRARY, .object = visitors});
        seen = visitors->word;
    }
    visitors->word = 0;
}
