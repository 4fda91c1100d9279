/* Sleeping on a word of memory: the one way in which every primitive here waits.
 *
 * The kernel compares the word with the value that the sleeper last saw, and queues the sleeper, as one step. So a
 * waker that changes the word first and wakes second cannot be missed. A wake may also come for no reason, as when
 * the memory once held another object, so every sleeper looks again in a loop.
 */
#pragma once

#include "thread.h"

/* A moment on a clock. It is checked only if the caller has to sleep, as POSIX asks. */
struct timeout {
    clockid_t clock;
    const struct timespec *when;
};

struct wait {
    enum address_kind kind;            /* for reports, as are the next two */
    const volatile void *object;       /* what the word is part of */
    const struct holder_notes *holder; /* or NULL */
    const struct timeout *timeout;     /* or NULL */
    bool is_cancellable;
};

/* Sleeps if the word holds `expected`. Returns 0 to say "look again", ETIMEDOUT, or EINVAL for a bad timeout.
 * A cancellable wait may also return ECANCELED, or EINTR where a signal handler would make sem_wait fail. */
int word_wait(const volatile void *word, uint32_t expected, const struct wait *wait);

/* Sleeping costs more than most critical sections last, so on a multiprocessor a thread first pauses and tries again a
 * few times. It keeps off the lock meanwhile, which leaves the holder's CPU the cache line. Counts in *pauses, and
 * returns false without pausing when it is time to sleep. */
bool pause_before_sleeping(int *pauses);

/* Puts a wait into the kernel's terms. Returns false for a bad timeout. */
bool wait_describe(struct address_wait *request, const volatile void *word, const struct wait *wait);

/* These read no memory, so the object may already have been destroyed and freed. */
void word_wake_one(const volatile void *word);
void word_wake_all(const volatile void *word);

static inline bool clock_can_time_waits(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

/* Returns false if the nanoseconds are out of range. A negative time counts as 0. */
bool timespec_to_wait(const struct timespec *time, uint64_t *nanoseconds);

/* Counts the threads that were woken from an object but will still touch it, so that destroying it can wait. */
struct visitors {
    _Atomic uint32_t word;
};

void visitors_enter(struct visitors *visitors);
void visitors_leave(struct visitors *visitors);
void visitors_wait_until_gone(struct visitors *visitors);
