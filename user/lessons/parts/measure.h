/* Clocks and counters for the lessons that measure. */
#pragma once

#include <time.h>

#include "lesson.h"

SCAFFOLD double clock_milliseconds(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static inline double wall_milliseconds(void)
{
    return clock_milliseconds(CLOCK_MONOTONIC);
}

/* The CPU time of all the program's threads together. */
static inline double cpu_milliseconds(void)
{
    return clock_milliseconds(CLOCK_PROCESS_CPUTIME_ID);
}

/* Returns the seconds from starting the threads until all have finished. */
static inline double threads_time(void *(*routine)(void *), int count)
{
    double start = wall_milliseconds();
    threads_start(routine, count);
    threads_join();
    return (wall_milliseconds() - start) / 1000;
}

/* Computes, without ever sleeping, for about a millisecond a unit under emulation. */
static inline void work_do(int units)
{
    for (volatile long left = units * 200000L; left > 0; left--)
        continue;
}

#ifdef __latchkey__
#include <latchkey.h>

/* How often the program's threads have left a CPU. */
static inline long switch_count(void)
{
    return lk_process_switches();
}
#else
#include <sys/resource.h>

static inline long switch_count(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_nvcsw + usage.ru_nivcsw;
}
#endif
