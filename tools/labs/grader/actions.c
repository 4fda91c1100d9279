/* The actions that scripts of every lab use: pacing, the clock, interrupts and expectations. */
#include "actor.h"

#include "base/string.h"

enum { RUBBISH = 0xA5 };

static void give_way(void)
{
    bool has_interrupts = interrupts_are_on();
    interrupts_off();
    actor_give_way(has_interrupts);
}

void action_init(const struct action *action)
{
    (void)action;
    for (int i = 0; i < SOLUTION_OBJECTS; i++) {
        /* A lock may lie on a stack or in used memory, so its init function cannot count on zeros. */
        memset(solution.objects[i], RUBBISH, solution.object_size);
        stepper_call(SLOT_INIT, 0, (uintptr_t)solution.objects[i], (uintptr_t) "under test", (uint32_t)setting, 0);
    }
}

void action_stage(const struct action *action)
{
    running->now.stage = action->value;
    give_way();
}

void action_linger(const struct action *action)
{
    (void)action;
    give_way();
}

void action_expire(const struct action *action)
{
    (void)action;
    record_note("lets the deadline pass");
    spinlock_acquire(&scheduler_lock);
    clock_reading = CLOCK_TIMEOUT;
    for (int i = 0; i < actor_count; i++)
        if (actors[i].thread->waiting_on != NULL && actors[i].thread->deadline <= clock_reading)
            waitqueue_end_sleep(actors[i].thread, -ETIMEDOUT);
    spinlock_release(&scheduler_lock);
}

void action_interrupt(const struct action *action)
{
    record_note("calls thread_interrupt on %c", actors[action->subject].now.name);
    thread_interrupt(actors[action->subject].thread);
}

void action_cli(const struct action *action)
{
    (void)action;
    record_note("turns interrupts off, with a bare cli");
    running->now.has_interrupts_off = true;
}

void action_sti(const struct action *action)
{
    (void)action;
    record_note("turns interrupts on again");
    running->now.has_interrupts_off = false;
}

void action_rank(const struct action *action)
{
    for (int i = 0; i < actor_count; i++)
        for (const struct action *later = actors[i].now.action; later->perform != NULL; later++)
            if (later->perform == action_rank && later->value < action->value)
                fail(NULL, "%c gets through ahead of %c, whose turn it is", running->now.name, actors[i].now.name);
}

void action_expect_waiting(const struct action *action)
{
    const struct actor *actor = &actors[action->subject];
    if (actor->now.function == NULL)
        fail(NULL, "%c has got through, where it should still be waiting", actor->now.name);
}

void action_expect_done(const struct action *action)
{
    const struct actor *actor = &actors[action->subject];
    if (actor->now.function != NULL)
        fail(NULL, "%c is still in %s, where it should have got through", actor->now.name, actor->now.function);
}

uint64_t deadline_for(enum patience patience)
{
    static const uint64_t deadlines[] = {
        [FOREVER] = WAIT_FOREVER,   [TRY_AND_GET] = NO_WAIT,        [TRY_AND_FAIL] = NO_WAIT, [TRY] = NO_WAIT,
        [TIME_OUT] = CLOCK_TIMEOUT, [BE_INTERRUPTED] = NO_DEADLINE, [TIMED] = CLOCK_TIMEOUT};
    if (patience != FOREVER)
        record_note(deadlines[patience] == NO_WAIT ? "will not wait"
                    : patience == BE_INTERRUPTED   ? "may be interrupted"
                                                   : "has a deadline");
    return running->now.deadline = deadlines[patience];
}

static const char *result_name(int result)
{
    return result == 0 ? "0" : result == -ETIMEDOUT ? "-ETIMEDOUT" : result == -EINTR ? "-EINTR" : "an unknown error";
}

void result_check(enum slot slot, int result, enum patience patience)
{
    const char *function = solution.functions[slot].name;
    bool may_time_out = patience == TRY_AND_FAIL || patience == TRY || patience == TIME_OUT || patience == TIMED;
    int wanted = patience == BE_INTERRUPTED ? -EINTR : may_time_out ? -ETIMEDOUT : 0;
    if (result == 0 && (patience == TRY || patience == TIMED))
        return;
    if (result != wanted)
        fail(NULL, "%s returns %s to %c, where it should return %s", function, result_name(result), running->now.name,
             result_name(wanted));
    if (result != 0 && (patience == TIME_OUT || patience == TIMED) && clock_reading < CLOCK_TIMEOUT)
        fail("timeouts", "%s returns -ETIMEDOUT to %c before the deadline", function, running->now.name);
    if (result != 0)
        record_note("gets %s", result_name(result));
}
