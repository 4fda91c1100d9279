/* A critical section that notices when a lock has let two threads in. */
#pragma once

#include "lesson.h"

static atomic_int threads_inside;

static inline void critical_section(void)
{
    int others_inside = threads_inside++;
    assert(others_inside == 0);
    threads_inside--;
}

/* Runs threads that use the critical section. */
static inline int contenders_run(void *(*routine)(void *), int count)
{
    threads_start(routine, count);
    threads_join();
    printf("%d threads finished, and no two were inside together\n", count);
    return 0;
}
