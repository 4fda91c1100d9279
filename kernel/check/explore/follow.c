/* The strategy that replays a schedule, and carries on in the plainest way once it is used up. */
#include "check/explore/choose.h"
#include "check/explore/strategy.h"

#define QUANTUM_STEPS 500

static struct {
    const struct schedule *schedule;
    enum following following;
    uint32_t next_turn;
    uint32_t choice, steps_left;
    uint32_t steps_in_a_row;
} follow;

static bool choice_is_possible(uint32_t choice)
{
    const struct actor *actor = actor_numbered(choice / 2);

    if (actor == NULL)
        return false;
    if (choice % 2 != 0)
        return actor_may_wake_spuriously(actor);
    return follow.following == FOLLOW_LOOSELY ? actor_is_useful(actor) : actor_can_move(actor);
}

static int choose_given(void)
{
    for (;;) {
        if (follow.steps_left > 0 && choice_is_possible(follow.choice)) {
            follow.steps_left--;
            return (int)follow.choice;
        }
        if (follow.steps_left > 0 && follow.following != FOLLOW_LOOSELY) {
            run_end(VERDICT_DIVERGED, NULL, 0);
            return CHOICE_STOP;
        }
        /* What a thread could not do in this turn, it makes up for in its next. */
        struct actor *actor = actor_numbered(follow.choice / 2);

        if (actor != NULL && follow.choice % 2 == 0 && follow.steps_left < run.step_limit / 2)
            actor->effort += follow.steps_left;
        follow.steps_left = 0;
        if (follow.next_turn == follow.schedule->count)
            return CHOICE_NONE;
        follow.choice = follow.schedule->turns[follow.next_turn].choice;
        follow.steps_left = follow.schedule->turns[follow.next_turn++].steps;
        actor = actor_numbered(follow.choice / 2);
        if (actor != NULL && follow.choice % 2 == 0) {
            follow.steps_left += actor->effort;
            actor->effort = 0;
        }
    }
}

static bool actor_is_runnable(const struct actor *actor)
{
    return actor != NULL && actor->state == ACTOR_READY && actor_is_useful(actor);
}

/* Round robin, in the order of creation. */
static int choose_plainly(void)
{
    struct actor *current = run.current, *next = NULL;
    bool all_are_idle = true;

    if (actor_is_runnable(current) && follow.steps_in_a_row < QUANTUM_STEPS &&
        !(spin_is_idle(&current->spin) && follow.steps_in_a_row >= QUANTUM_STEPS / 10))
        return choice_of(current);
    follow.steps_in_a_row = 0;
    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        if (!actor_is_runnable(actor))
            continue;
        all_are_idle &= spin_is_idle(&actor->spin);
        if (next == NULL || (current != NULL && next->number <= current->number && actor->number > current->number))
            next = actor;
    }
    struct actor *sleeper = all_are_idle || choice_timer_is_overdue() ? choice_first_timer() : NULL;

    if (sleeper != NULL)
        return choice_of(sleeper);
    return next != NULL ? choice_of(next) : CHOICE_NONE;
}

static bool anyone_has_a_choice(void)
{
    for (uint32_t i = 0; i < run.live_count; i++)
        if (actor_can_move(run.live[i]) && !spin_is_stuck(&run.live[i]->spin))
            return true;
    return false;
}

static int follow_choose(void)
{
    int choice = choose_given();

    if (choice != CHOICE_NONE)
        return choice;
    if (follow.following == FOLLOW_AND_PAUSE && anyone_has_a_choice()) {
        run_end(VERDICT_PAUSED, NULL, 0);
        return CHOICE_STOP;
    }
    follow.steps_in_a_row++;
    return choose_plainly();
}

void follow_prepare(const struct schedule *schedule, enum following following, uint32_t step_limit)
{
    static const struct strategy strategy = {.choose = follow_choose};

    follow = (typeof(follow)){.schedule = schedule, .following = following};
    run_reset(&strategy, step_limit);
    for (uint32_t i = 0; i < schedule->count && following == FOLLOW_EXACTLY; i++)
        run.given_steps += schedule->turns[i].steps;
    if (following == FOLLOW_AND_PAUSE)
        run.given_steps = UINT32_MAX;
}
