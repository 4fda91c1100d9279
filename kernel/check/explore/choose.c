/* Asks the strategy for a choice, and takes over when no useful move is left: that way lie deadlock and livelock. */
#include "check/explore/choose.h"

#include "check/explore/model.h"
#include "check/explore/stranded.h"
#include "proc/process.h"

/* How long spinners go on before the verdict, in case one of them was wrongly taken to be stuck. */
#define LIVELOCK_PROOF_STEPS 600
#define SWITCH_WORK          2
#define TIMER_PATIENCE       1000

struct actor *choice_first_timer(void)
{
    struct actor *first = NULL;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        if (actor_has_timer(actor) && actor_is_useful(actor) && (first == NULL || actor->deadline < first->deadline))
            first = actor;
    }
    return first;
}

bool choice_timer_is_overdue(void)
{
    return run.steps - run.timer_step > TIMER_PATIENCE;
}

static bool spinner_can_move(const struct actor *actor)
{
    /* A loop without switch points is slow to recognize, and gets one more try after the others have done theirs. */
    if (actor->step.kind == EVENT_SPIN && actor->spin.last_tried == run.useful_steps)
        return false;
    return spin_is_stuck(&actor->spin) && actor_can_move(actor);
}

static struct actor *spinner_next(void)
{
    struct actor *found = NULL;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        if (spinner_can_move(actor) && run.current->number < actor->number)
            return actor;
        if (spinner_can_move(actor) && found == NULL)
            found = actor;
    }
    return found;
}

/* Drops the rounds that only served as proof. */
static void schedule_trim(void)
{
    while (run.steps > run.useful_steps) {
        if (--run.schedule.turns[run.schedule.count - 1].steps == 0)
            run.schedule.count--;
        run.steps--;
    }
}

/* One that waits for something, if there is such a one. NULL if nobody spins. */
static const struct actor *spinner_to_blame(void)
{
    const struct actor *spinner = NULL;

    for (uint32_t i = 0; i < run.live_count; i++) {
        const struct actor *actor = run.live[i];

        if (spin_is_stuck(&actor->spin) && actor_can_move(actor) && (spinner == NULL || !spinner->spin.is_waiting))
            spinner = actor;
    }
    return spinner;
}

/* As in `pause();`, or in `while (!stop) sleep(1);` with a handler that sets the flag. */
static bool program_awaits_ctrl_c(void)
{
    for (uint32_t i = 0; i < run.live_count; i++) {
        const struct actor *actor = run.live[i];
        struct process *process = actor->thread->task->process;

        if ((actor->step.kind == EVENT_SYSCALL && signal_is_expected(process)) ||
            (spin_is_stuck(&actor->spin) && action_has_handler(&process->signals.actions[SIGINT])))
            return true;
    }
    return false;
}

static int choice_force(void)
{
    run.was_forced = true;
    /* Those who would block do so, and the kernel's own report then describes them. */
    for (uint32_t i = 0; i < run.live_count; i++)
        if (run.live[i]->state == ACTOR_READY && !spin_is_stuck(&run.live[i]->spin))
            return choice_of(run.live[i]);

    struct actor *spinner = spinner_next();
    const struct actor *culprit = spinner_to_blame();
    bool is_livelock = culprit != NULL && culprit->spin.is_waiting && !program_awaits_ctrl_c();

    if (spinner != NULL && run.steps - run.useful_steps < (is_livelock ? LIVELOCK_PROOF_STEPS : TRAIL_LENGTH / 4))
        return choice_of(spinner);
    schedule_trim();
    run.is_stranded = !is_livelock && (culprit != NULL || program_awaits_ctrl_c()) && threads_are_stranded();
    if (is_livelock)
        run_end(VERDICT_LIVELOCK, culprit, culprit->step.pc);
    else if ((culprit == NULL && !program_awaits_ctrl_c()) || run.is_stranded)
        run_end(VERDICT_DEADLOCK, NULL, 0);
    else
        run_cut_off(); /* as in `while (1) sleep(1);` */
    return CHOICE_NONE;
}

/* A sleep orders nothing, but a failure that needs a thread to be a second late should say so. */
static void clock_advance(const struct actor *sleeper)
{
    for (uint32_t i = 0; i < run.live_count; i++) {
        const struct actor *actor = run.live[i];
        uint64_t due = actor_has_timer(actor) && actor->deadline > run.now ? actor->deadline : run.now;

        if (actor == sleeper || !actor_is_useful(actor) || model_would_block(actor) || spin_is_idle(&actor->spin))
            continue;
        if (sleeper->deadline > due && sleeper->deadline - due > run.late_by) {
            run.late_by = sleeper->deadline - due;
            run.late_thread = actor->number;
            run.late_sleeper = sleeper->number;
        }
    }
    if (sleeper->deadline > run.now)
        run.now = sleeper->deadline;
    run.timer_step = run.steps;
}

static void choice_record(int choice)
{
    struct actor *actor = actor_numbered((uint32_t)choice / 2), *previous = run.current;
    struct schedule *schedule = &run.schedule;

    if (schedule->count == 0 || schedule->turns[schedule->count - 1].choice != (uint32_t)choice)
        schedule->turns[schedule->count++] = (struct turn){.choice = (uint32_t)choice};
    schedule->turns[schedule->count - 1].steps++;
    if (previous != NULL && previous != actor && previous->state == ACTOR_READY && actor_is_useful(previous) &&
        !model_would_block(previous))
        run.preemptions++;
    if (choice % 2 != 0)
        actor->spurious_wakeups++;
    else if (actor->state == ACTOR_ASLEEP)
        clock_advance(actor);
    run.steps++;
    run.work += 1 + run.live_count / 32 + (actor != previous || actor->step.is_resumed ? SWITCH_WORK : 0);
    if (!spin_is_stuck(&actor->spin) || !run.was_forced)
        run.useful_steps = run.steps;
    run.current = actor;
}

/* Whether main alone can move, only to exit or to go on sleeping, and the others are stranded. */
static bool main_hides_deadlock(void)
{
    const struct actor *first = actor_numbered(0);

    if (first == NULL || !actor_can_move(first) ||
        (first->step.kind != EVENT_EXIT && (first->step.kind != EVENT_SLEEP || !spin_is_idle(&first->spin))))
        return false;
    for (uint32_t i = 0; i < run.live_count; i++)
        if (run.live[i] != first && !actor_is_blocked(run.live[i]))
            return false;
    return threads_are_stranded();
}

static int choice_unhide(void)
{
    const struct actor *first = actor_numbered(0);
    const struct turn *last = &run.schedule.turns[run.schedule.count - 1];

    run.was_forced = true;
    for (uint32_t i = 0; i < run.live_count; i++)
        if (run.live[i]->state == ACTOR_READY && run.live[i] != first)
            return choice_of(run.live[i]);
    if (first->step.kind == EVENT_SLEEP) {
        if (run.current != first || last->steps < LIVELOCK_PROOF_STEPS)
            return choice_of(first);
        run.useful_steps = run.steps - last->steps;
        schedule_trim();
    }
    run.is_stranded = true;
    run_end(VERDICT_DEADLOCK, NULL, 0);
    return CHOICE_NONE;
}

/* Threads in a cycle are deadlocked however busy the others are, so there is no need to let those go on. */
static int choice_wind_down(void)
{
    bool is_still_there = false;

    run.was_forced = true;
    for (uint32_t i = 0; i < run.live_count; i++)
        is_still_there |= model_wait_is_circular(run.live[i]);
    for (uint32_t i = 0; i < run.live_count && is_still_there; i++)
        if (run.live[i]->state == ACTOR_READY && model_would_block(run.live[i]))
            return choice_of(run.live[i]);
    if (is_still_there)
        run_end(VERDICT_DEADLOCK, NULL, 0);
    run.has_cycle = false;
    return CHOICE_NONE;
}

int choice_make(void)
{
    bool is_dictated = run.steps < run.given_steps;
    int choice = run.has_cycle && !is_dictated && !run.is_over ? choice_wind_down() : CHOICE_NONE;

    if (choice == CHOICE_NONE && !is_dictated && !run.is_over && main_hides_deadlock())
        choice = choice_unhide();
    if ((run.steps + run.hidden_steps >= run.step_limit && !is_dictated) || run.schedule.count == TURN_LIMIT)
        run_cut_off();
    if (choice == CHOICE_NONE && !run.is_over)
        choice = run.strategy->choose();
    if (choice == CHOICE_STOP)
        run_end(VERDICT_OK, NULL, 0);
    else if (choice == CHOICE_NONE && !run.is_over)
        choice = choice_force();
    if (run.is_over)
        return CHOICE_NONE;
    if (run.strategy->chosen != NULL)
        run.strategy->chosen(choice);
    choice_record(choice);
    return choice;
}
