/* The threads of a run, and how it ends. */
#include "check/explore/run.h"

#include "check/explore/model.h"
#include "check/explore/race.h"

#define SPURIOUS_LIMIT 2  /* wakeups for each thread, which keeps the schedules finite */
#define CREATION_WORK  50 /* a thread or a process costs about as much as this many steps */

struct run run;
bool run_tries_blocking;

static struct actor *actors[ACTOR_LIMIT], *live[ACTOR_LIMIT];

void run_reset(const struct strategy *strategy, uint32_t step_limit)
{
    race_reset();
    model_reset();
    arena_reset();
    run = (struct run){.strategy = strategy,
                       .step_limit = step_limit,
                       .live = live,
                       .now = RUN_START_TIME,
                       .schedule = {.turns = run.schedule.turns},
                       .failed_thread = EVENT_NOBODY,
                       .late_thread = EVENT_NOBODY,
                       .late_sleeper = EVENT_NOBODY};
}

void run_end(enum verdict verdict, const struct actor *actor, uint32_t pc)
{
    if (run.is_over)
        return;
    run.is_over = true;
    run.verdict = verdict == VERDICT_OK && run.race_count > 0 ? VERDICT_RACE : verdict;
    if (actor != NULL) {
        run.failed_thread = actor->number;
        run.failed_pc = pc;
    }
}

void run_cut_off(void)
{
    if (!run.is_over)
        run.is_cut_off = true;
    run_end(VERDICT_OK, NULL, 0);
}

struct actor *actor_create(const struct actor *creator, uint32_t process)
{
    struct actor *actor = run.actor_count < ACTOR_LIMIT ? arena_take(sizeof(*actor)) : NULL;
    struct trail_step *trail = arena_take(TRAIL_LENGTH * sizeof(*trail));

    if (actor == NULL || trail == NULL)
        return NULL;
    actor->number = run.actor_count;
    actor->process = process;
    actor->spin.trail = trail;
    actors[run.actor_count++] = live[run.live_count++] = actor;
    run.work += CREATION_WORK;
    if (creator != NULL) {
        vector_join(&actor->clock, &creator->clock);
        actor_affect(actor);
    }
    return actor;
}

void actor_end(struct actor *actor)
{
    uint32_t kept = 0;

    if (actor != run.current && !run.is_over)
        actor_affect(actor);
    actor->state = ACTOR_ENDED;
    for (uint32_t i = 0; i < run.live_count; i++)
        if (live[i] != actor)
            live[kept++] = live[i];
    run.live_count = kept;
    model_thread_ended(actor);
}

struct actor *actor_numbered(uint32_t number)
{
    return number < run.actor_count ? actors[number] : NULL;
}

bool actor_is_useful(const struct actor *actor)
{
    if (spin_is_stuck(&actor->spin))
        return false;
    if (actor->state == ACTOR_READY)
        return run_tries_blocking || !model_would_block(actor);
    return actor_has_timer(actor);
}

bool actor_may_wake_spuriously(const struct actor *actor)
{
    return (request.options & EXPLORE_SPURIOUS) && actor->state == ACTOR_ASLEEP && actor->in_condition &&
           actor->spurious_wakeups < SPURIOUS_LIMIT;
}
