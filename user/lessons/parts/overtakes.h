/* Measures the fairness of a lock: threads take it in a loop, and count the later arrivals that got in first. */
#pragma once

#include "lesson.h"
#include "options.h"

/* The lesson defines these. lock() returns how many threads arrived before the caller. */
static long lock(void);
static void unlock(void);

static int threads = 4, rounds = 10, hold = 1;
static long entries, most_overtakes; /* guarded by the lesson's lock */

static inline void *contender(void *unused)
{
    for (int round = 0; round < rounds; round++) {
        long place = lock();
        long overtakes = entries++ - place;
        if (overtakes > most_overtakes)
            most_overtakes = overtakes;
        if (hold > 0)
            usleep(hold * 1000);
        unlock();
    }
    return unused;
}

/* Returns the most overtakes that one wait suffered. */
static inline long overtakes_measure(char *argv[])
{
    static const struct program_option options[] = {
        {"--threads", "threads that want the lock", &threads, .least = 1, .most = THREAD_LIMIT},
        {"--rounds", "times that each takes it", &rounds, .least = 1, .most = 1000000},
        {"--hold", "milliseconds that each keeps it", &hold, .least = 0, .most = 999},
        {0},
    };
    options_parse(argv, options);
    threads_start(contender, threads);
    threads_join();
    assert(entries == (long)threads * rounds);
    printf("entries: %ld\nmost overtakes in one wait: %ld\n", entries, most_overtakes);
    fflush(stdout);
    return most_overtakes;
}
