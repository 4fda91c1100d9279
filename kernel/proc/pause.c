/* Holds tasks in a pause, and lets them go. */
#include "proc/pause.h"

#include "dev/clock.h"

#define SETTLING_TIME (3 * MILLISECOND) /* for a tick to reach every CPU */

volatile bool tasks_are_paused;
struct waitqueue paused_tasks = WAITQUEUE_INIT("the monitor");
static struct spinlock pause_guard = SPINLOCK_INIT("pause guard");

void tasks_pause(void)
{
    tasks_are_paused = true;
    thread_sleep_until(clock_now() + SETTLING_TIME);
}

void tasks_unpause(void)
{
    spinlock_acquire(&pause_guard);
    tasks_are_paused = false;
    waitqueue_wake_all(&paused_tasks);
    spinlock_release(&pause_guard);
}

void task_pause_if_asked(void)
{
    spinlock_acquire(&pause_guard);
    if (task_must_pause())
        waitqueue_sleep(&paused_tasks, &pause_guard, WAIT_FOREVER);
    spinlock_release(&pause_guard);
}
