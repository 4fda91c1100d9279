/* Shrinking: edit the schedule, run it, and keep what really ran if that is simpler and ends the same way. */
#include "check/explore/shrink.h"

#include "base/string.h"
#include "check/explore/output.h"
#include "check/explore/progress.h"
#include "check/explore/strategy.h"

#define LOOP_STEPS 32

static struct {
    struct finding *best;
    struct schedule trial;
    int32_t work_left;
} shrinker;

void finding_keep(struct finding *finding)
{
    *finding = (struct finding){.schedule = {finding->schedule.turns, run.schedule.count},
                                .verdict = run.verdict,
                                .failed_pc = run.failed_pc,
                                .output_hash = output_hash(),
                                .step_limit = run.step_limit,
                                .steps = run.steps,
                                .preemptions = run.preemptions,
                                .actor_count = run.actor_count,
                                .is_late = run.late_by > 0};
    memcpy(finding->schedule.turns, run.schedule.turns, run.schedule.count * sizeof(struct turn));
}

static bool run_ends_like(const struct finding *finding)
{
    if (run.verdict == VERDICT_OK && (run.is_cut_off || run.is_redundant || output_hash() != finding->output_hash))
        return false;
    return run.verdict == finding->verdict && (run.verdict == VERDICT_LIVELOCK || run.failed_pc == finding->failed_pc);
}

static bool run_is_simpler_than(const struct finding *finding)
{
    /* A preemption is harder to follow than a switch that had to happen, but not worth any number of those. */
    uint32_t cost = run.schedule.count + 2 * run.preemptions;
    uint32_t earlier_cost = finding->schedule.count + 2 * finding->preemptions;

    if ((run.late_by > 0) != finding->is_late && finding->verdict != VERDICT_OK)
        return finding->is_late;
    return cost != earlier_cost ? cost < earlier_cost : run.steps < finding->steps;
}

static void trial_add(struct turn turn)
{
    struct schedule *trial = &shrinker.trial;

    if (trial->count > 0 && trial->turns[trial->count - 1].choice == turn.choice)
        trial->turns[trial->count - 1].steps += turn.steps;
    else
        trial->turns[trial->count++] = turn;
}

static void trial_copy(uint32_t from, uint32_t to)
{
    for (uint32_t i = from; i < to; i++)
        trial_add(shrinker.best->schedule.turns[i]);
}

/* Runs the trial and empties it. Returns whether it became the best. */
static bool trial_run(void)
{
    struct finding *best = shrinker.best;
    bool is_new = shrinker.trial.count != best->schedule.count ||
                  memcmp(shrinker.trial.turns, best->schedule.turns, best->schedule.count * sizeof(struct turn)) != 0;
    bool is_better = false;

    if (is_new && shrinker.work_left > 0) {
        follow_prepare(&shrinker.trial, FOLLOW_LOOSELY, best->step_limit);
        run_perform();
        shrinker.work_left -= (int32_t)run.work;
        is_better = run_ends_like(best) && run_is_simpler_than(best);
        if (is_better)
            finding_keep(best);
        if (!progress_continue())
            shrinker.work_left = 0;
    }
    shrinker.trial.count = 0;
    return is_better;
}

/* Each edit applies to the range from `start` up to `end`, of threads or of turns. */

static bool threads_drop(uint32_t start, uint32_t end)
{
    const struct schedule *schedule = &shrinker.best->schedule;

    for (uint32_t i = 0; i < schedule->count; i++)
        if (schedule->turns[i].choice / 2 < start || schedule->turns[i].choice / 2 >= end)
            trial_add(schedule->turns[i]);
    return trial_run();
}

static bool turns_drop(uint32_t start, uint32_t end)
{
    trial_copy(0, start);
    trial_copy(end, shrinker.best->schedule.count);
    return trial_run();
}

/* Gives each thread one turn in the range, where its first turn was or where its last was. */
static bool turns_gather(uint32_t start, uint32_t end, bool at_first)
{
    const struct turn *turns = shrinker.best->schedule.turns;

    trial_copy(0, start);
    for (uint32_t i = start; i < end; i++) {
        struct turn turn = {.choice = turns[i].choice};
        uint32_t j = start;

        for (; j < end; j++) {
            if (turns[j].choice != turn.choice)
                continue;
            if (at_first ? j < i : j > i)
                break;
            turn.steps += turns[j].steps;
        }
        if (j == end)
            trial_add(turn);
    }
    trial_copy(end, shrinker.best->schedule.count);
    return trial_run();
}

/* Lets each thread run on until it has to stop. */
static bool turns_extend(uint32_t start, uint32_t end)
{
    trial_copy(0, start);
    for (uint32_t i = start; i < end; i++)
        trial_add((struct turn){shrinker.best->schedule.turns[i].choice, shrinker.best->step_limit});
    trial_copy(end, shrinker.best->schedule.count);
    return trial_run();
}

/* A long turn goes round a loop many times. One of the first few lengths stops at the same point of it. */
static bool turn_shorten(uint32_t index)
{
    struct turn turn = shrinker.best->schedule.turns[index];
    uint32_t most = turn.steps > 2 * LOOP_STEPS ? LOOP_STEPS : turn.steps / 2;

    for (turn.steps = 1; turn.steps <= most; turn.steps++) {
        trial_copy(0, index);
        trial_add(turn);
        trial_copy(index + 1, shrinker.best->schedule.count);
        if (trial_run())
            return true;
    }
    return false;
}

static bool turns_edit(uint32_t start, uint32_t end)
{
    return turns_drop(start, end) || turns_gather(start, end, true) || turns_gather(start, end, false) ||
           (end - start == 1 && turns_extend(start, end));
}

static bool shrink_threads(void)
{
    bool has_improved = false;

    for (uint32_t width = shrinker.best->actor_count / 2; width > 0; width /= 2)
        for (uint32_t start = 1; start < shrinker.best->actor_count && shrinker.work_left > 0; start += width)
            has_improved |= threads_drop(start, start + width);
    return has_improved;
}

static bool shrink_turns(void)
{
    const struct schedule *schedule = &shrinker.best->schedule;
    bool has_improved = false;

    for (uint32_t width = schedule->count; width > 0; width = width > 6 ? width / 2 : width - 1) {
        uint32_t stride = width > 6 ? width / 2 : 1;

        for (uint32_t start = 0; start < schedule->count && shrinker.work_left > 0;) {
            if (turns_edit(start, start + width < schedule->count ? start + width : schedule->count))
                has_improved = true;
            else
                start += stride;
        }
    }
    return has_improved;
}

void shrink(struct finding *finding, struct turn *scratch, uint32_t work)
{
    shrinker = (typeof(shrinker)){.best = finding, .trial = {.turns = scratch}, .work_left = (int32_t)work};
    for (bool has_improved = true; has_improved;) {
        has_improved = shrink_threads();
        has_improved |= shrink_turns();
        for (uint32_t i = 0; i < finding->schedule.count; i++)
            has_improved |= turn_shorten(i);
    }
}
