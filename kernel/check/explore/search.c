/* Runs schedules until one fails or the budget is spent. Budgets count work, not time, so a seed gives one result. */
#include "check/explore/search.h"

#include "base/macros.h"
#include "check/explore/output.h"
#include "check/explore/progress.h"
#include "check/explore/strategy.h"
#include "check/panic.h"
#include "mm/heap.h"

#define DEFAULT_SCHEDULES 2000
#define DEFAULT_WORK      4000000
#define ENDLESS_WORK      1800000 /* for a program whose runs are mostly cut off */
#define EXHAUSTIVE_WORK   25000000

/* A race often leads to something worse, and a failure with a late thread may also happen without one. */
#define FURTHER_SCHEDULES 200
#define FURTHER_WORK      600000

#define SAMPLES_BEFORE_LONG 8
#define SAMPLES_BEFORE_TREE 60

#define MEDIUM_STEPS 20000 /* runs of up to this length are all let run to their end */
#define LONG_TRIALS  3

static struct {
    struct finding *worst;
    uint64_t work, work_at_find;
    uint32_t schedules_at_find;
    uint64_t long_work;
    uint32_t long_limit; /* for a program that is known to end, but late; otherwise 0 */
    uint32_t long_trials;
    void *nodes; /* of the exhaustive search */
    bool tree_has_more, tree_tries_blocking;
} state;

static bool run_is_worse(const struct finding *finding)
{
    if (finding->verdict == VERDICT_OK || run.verdict >= VERDICT_PAUSED)
        return run.verdict != VERDICT_OK;
    if (finding->verdict == VERDICT_RACE)
        return run.verdict > VERDICT_RACE;
    return run.verdict > VERDICT_RACE && finding->is_late && run.late_by == 0;
}

static void schedule_try(void)
{
    run_perform();
    progress.schedules++;
    progress.cut_off += run.is_cut_off;
    state.work += run.work;
    if (!run.is_redundant && run_is_worse(state.worst)) {
        finding_keep(state.worst);
        progress.found_in = state.schedules_at_find = progress.schedules;
        state.work_at_find = state.work;
    }
    if (run.verdict == VERDICT_OK && !run.is_cut_off && !run.is_redundant)
        output_count();
}

static bool search_goes_on(void)
{
    const struct finding *worst = state.worst;

    if (!progress_continue() || (request.schedules != 0 && progress.schedules >= request.schedules))
        return false;
    if (worst->verdict == VERDICT_OK)
        return true;
    return (worst->verdict == VERDICT_RACE || (worst->is_late && worst->verdict < VERDICT_PAUSED)) &&
           progress.schedules - state.schedules_at_find < FURTHER_SCHEDULES &&
           state.work - state.work_at_find < FURTHER_WORK;
}

/* Most bugs show early, so most runs are short. One long run tells whether the program ends at all. */
static void long_schedule_try(uint32_t limit)
{
    sample_prepare(SAMPLE_LONG, limit);
    schedule_try();
    state.long_work += run.work;

    uint32_t length = run.steps + run.hidden_steps;

    state.long_trials = run.is_cut_off ? LONG_TRIALS : state.long_trials + 1;
    if (!run.is_cut_off && length <= MEDIUM_STEPS)
        progress.step_limit = MAX(progress.step_limit, 2 * length);
    else if (!run.is_cut_off)
        state.long_limit = MAX(state.long_limit, 2 * length);
}

static void tree_start(void)
{
    if (state.nodes == NULL)
        state.nodes = heap_alloc(exhaust_memory_size());
    if (state.nodes == NULL)
        refuse("there is too little memory for the search");
    exhaust_start(state.nodes, request.mode != EXPLORE_ENUMERATE);
    state.tree_has_more = true;
    state.tree_tries_blocking = run_tries_blocking;
}

static void tree_schedule_try(uint32_t step_limit)
{
    exhaust_prepare(step_limit);
    schedule_try();
    if (run_tries_blocking != state.tree_tries_blocking)
        tree_start();
    else
        state.tree_has_more = exhaust_advance() && exhaust_was_thorough();
}

static void schedule_try_next(uint32_t count, uint64_t work)
{
    static const struct schedule no_turns;
    bool is_cut_short = run.is_cut_off && run.steps + run.hidden_steps >= run.step_limit && request.step_limit == 0;
    bool wants_punctual = state.worst->verdict > VERDICT_RACE;

    /* Luck can miss the one bad schedule of a small program, so some of the later ones are picked by system. */
    if (count == SAMPLES_BEFORE_TREE && request.mode == EXPLORE_SEARCH && progress.cut_off == 0)
        tree_start();
    if (state.long_limit != 0 && state.long_work < work / 2) {
        long_schedule_try(state.long_limit);
    } else if (is_cut_short && state.long_limit == 0 && state.long_trials < LONG_TRIALS &&
               count >= SAMPLES_BEFORE_LONG) {
        long_schedule_try(LONG_STEP_LIMIT);
    } else if (state.tree_has_more && request.mode == EXPLORE_SEARCH && count % 4 == 0 && !wants_punctual) {
        tree_schedule_try(progress.step_limit);
    } else {
        /* The plainest schedule goes first: it shows the contended sites, and a failure in it needs no shrinking. */
        if (progress.schedules == 0)
            follow_prepare(&no_turns, FOLLOW_LOOSELY, progress.step_limit);
        else
            sample_prepare(wants_punctual ? SAMPLE_PUNCTUAL : SAMPLE_ANY, progress.step_limit);
        schedule_try();
    }
}

static void search_by_sampling(void)
{
    uint64_t first_work = state.work;

    progress.step_limit = request.step_limit != 0 ? request.step_limit : SHORT_STEP_LIMIT;
    sample_seed(request.seed);
    for (uint32_t count = 0; search_goes_on(); count++) {
        uint32_t budget = progress.cut_off > count / 2 ? ENDLESS_WORK : DEFAULT_WORK;

        if (request.schedules == 0 && (count >= DEFAULT_SCHEDULES || state.work - first_work >= budget))
            return;
        schedule_try_next(count, state.work - first_work);
    }
}

/* Returns whether it has covered every schedule. */
static bool search_exhaustively(void)
{
    tree_start();
    while (state.tree_has_more && search_goes_on() && (request.schedules != 0 || state.work < EXHAUSTIVE_WORK)) {
        tree_schedule_try(request.step_limit != 0 ? request.step_limit : UINT32_MAX);
        progress.step_limit = run.step_limit;
    }
    return !state.tree_has_more && exhaust_was_thorough() && state.worst->verdict <= VERDICT_RACE;
}

void search(struct finding *worst)
{
    state.worst = worst;
    if (request.mode != EXPLORE_SEARCH && search_exhaustively()) {
        progress.flags |= RESULT_COMPLETE;
        return;
    }
    /* An unfinished depth-first search has varied only the ends of its schedules. */
    state.schedules_at_find = progress.schedules;
    state.work_at_find = state.work;
    if (request.mode == EXPLORE_SEARCH || search_goes_on())
        search_by_sampling();
}
