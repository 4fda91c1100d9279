/* Waiting and signalling, with a count of the wakeups that signals have made available. */
#include "actor.h"

#include "sync/sleeplock.h"

static struct sleeplock lock;
static bool is_flag_set, was_signalled; /* guarded by the lock */
static int waiter_count;                /* the threads inside a wait */
static int signals_running;             /* they may yet wake a thread that starts to wait now */
static int wakeups_owed;                /* at most this many waits may return 0 */

void condvar_actions_reset(void)
{
    sleeplock_init(&lock, "the lock");
    is_flag_set = false;
    waiter_count = signals_running = wakeups_owed = 0;
}

void action_lock(const struct action *action)
{
    (void)action;
    record_note("asks for the lock");
    sleeplock_acquire(&lock);
    record_note("has the lock");
}

void action_unlock(const struct action *action)
{
    (void)action;
    record_note("releases the lock");
    sleeplock_release(&lock);
}

void action_set_flag(const struct action *action)
{
    (void)action;
    record_note("makes the condition true");
    is_flag_set = true;
}

void action_wait(const struct action *action)
{
    uint64_t deadline = deadline_for(action->value);
    waiter_count++;
    wakeups_owed += signals_running;
    int result = stepper_call(SLOT_ACQUIRE, 0, (uintptr_t)solution.objects[0], (uintptr_t)&lock, (uint32_t)deadline,
                              (uint32_t)(deadline >> 32));
    waiter_count--;
    if (!sleeplock_is_held(&lock))
        fail("exclusion", "condvar_wait_until returns to %c without the lock", running->now.name);
    if (result == 0 && wakeups_owed-- == 0)
        fail("signals", "condvar_wait_until returns 0 to %c, although no signal was sent to it", running->now.name);
    result_check(SLOT_ACQUIRE, result, action->value);
    was_signalled = result == 0;
    record_note("is back from its wait");
}

void action_wait_for_flag(const struct action *action)
{
    record_note("finds the condition %s", is_flag_set ? "true" : "false");
    if (!is_flag_set)
        action_wait(action);
}

void action_signal(const struct action *action)
{
    bool is_broadcast = action->value;
    if (action->subject != 0)
        record_note("turns to another condition variable");
    else
        wakeups_owed += is_broadcast ? waiter_count : waiter_count > 0;
    signals_running++;
    stepper_call(is_broadcast ? SLOT_BROADCAST : SLOT_RELEASE, 0, (uintptr_t)solution.objects[action->subject], 0, 0,
                 0);
    signals_running--;
}

void action_pass_signal_on(const struct action *action)
{
    if (was_signalled)
        action_signal(action);
}
