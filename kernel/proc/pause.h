/* The pause: every task sleeps on its way back to ring 3, so that a report has the CPUs and the locks to itself. */
#pragma once

#include "sched/waitqueue.h"

/* Setting this starts a pause, and even an interrupt handler may. Only tasks_unpause ends it. */
extern volatile bool tasks_are_paused;
extern struct waitqueue paused_tasks;

/* Starts one, and sleeps while the running tasks come to rest. */
void tasks_pause(void);
void tasks_unpause(void);

/* Sleeps for as long as the pause lasts, if there is one. */
void task_pause_if_asked(void);

/* Not inside the cli/sti lock, which would no longer exclude. */
static inline bool task_must_pause(void)
{
    return tasks_are_paused && current_thread()->preemption_holds == 0;
}
