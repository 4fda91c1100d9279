/* Setting alarms, and ringing them. */
#include "proc/alarm.h"

#include "dev/clock.h"
#include "proc/process.h"

/* Far enough to mean never, and near enough that adding to it cannot overflow. */
#define LONGEST_ALARM (UINT64_MAX / 4)

struct alarm_setting alarm_swap(const struct alarm_setting *setting)
{
    struct process_signals *signals = &current_process()->signals;
    sleeplock_acquire(&process_lock);
    uint64_t now = clock_now();
    struct alarm_setting earlier = {.interval = signals->alarm_interval};
    if (signals->alarm_deadline != 0)
        earlier.remaining = signals->alarm_deadline > now ? signals->alarm_deadline - now : 1;
    if (setting != NULL) {
        bool is_on = setting->remaining != 0;
        signals->alarm_deadline = is_on ? now + MIN(setting->remaining, LONGEST_ALARM) : 0;
        signals->alarm_interval = is_on ? MIN(setting->interval, LONGEST_ALARM) : 0;
        condvar_broadcast(&process_ended); /* the monitor sleeps there, perhaps for longer than this alarm */
    }
    sleeplock_release(&process_lock);
    return earlier;
}

/* Periods that were missed are dropped, and none is shorter than a tick, so no alarm can keep the monitor busy. */
static void alarm_ring(struct process *process, uint64_t now)
{
    struct process_signals *signals = &process->signals;
    uint64_t interval = MAX(signals->alarm_interval, MILLISECOND), next = signals->alarm_deadline + interval;
    signals->alarm_deadline = signals->alarm_interval == 0 ? 0 : next > now ? next : now + interval;
    signal_send(process, SIGALRM, (struct signal_details){.code = SI_KERNEL});
}

uint64_t alarms_ring(void)
{
    uint64_t now = clock_now(), next = NO_DEADLINE;
    list_for_each (process, &processes, struct process, link) {
        const uint64_t *deadline = &process->signals.alarm_deadline;
        if (process->is_ending || *deadline == 0)
            continue;
        if (*deadline <= now)
            alarm_ring(process, now);
        if (*deadline != 0)
            next = MIN(next, *deadline);
    }
    return next;
}
