/* Reads the host's request, and takes it through search, shrinking and replay. */
#include "check/explore/explore.h"

#include "base/string.h"
#include "check/explore/output.h"
#include "check/explore/progress.h"
#include "check/explore/race.h"
#include "check/explore/search.h"
#include "check/explore/strategy.h"
#include "check/explore/turn.h"
#include "check/explore/watcher.h"
#include "check/panic.h"
#include "check/trace.h"
#include "dev/console.h"
#include "dev/power.h"
#include "mm/heap.h"

#define SHRINK_WORK   600000
#define REPLAY_EVENTS 30000
#define TRACE_EVENTS  120000

struct explore_request request;

static struct turn *turns_allocate(void)
{
    struct turn *turns = heap_alloc(TURN_LIMIT * sizeof(*turns));

    if (turns == NULL)
        refuse("there is too little memory for a schedule");
    return turns;
}

static void request_read(const struct module *module)
{
    if (module->size < sizeof(request))
        refuse("the module data=explore is too short");
    memcpy(&request, module->start, sizeof(request));
    if (request.version != EXPLORE_VERSION)
        refuse("this kernel knows schedules of version %d, not %u", EXPLORE_VERSION, request.version);
    if (request.turn_count > TURN_LIMIT)
        refuse("a schedule may have at most %d turns", TURN_LIMIT);
    if (request.mode > EXPLORE_TRACE || module->size != sizeof(request) + request.turn_count * sizeof(struct turn))
        refuse("the module data=explore is malformed");
    if (!console_is_linked || (request.mode != EXPLORE_TRACE && cpu_count != 1))
        refuse("a schedule needs the option `link` and exactly one CPU");
}

static void replay(const struct schedule *schedule, enum following following, uint32_t step_limit)
{
    progress_resume();
    trace_start(request.event_limit != 0 ? request.event_limit : REPLAY_EVENTS);
    follow_prepare(schedule, following, step_limit);
    run.is_shown = true;
    run_perform();
    trace_send();
    console_write((enum link_type)LINK_SCHEDULE, run.schedule.turns, run.schedule.count * sizeof(struct turn));

    progress.verdict = run.verdict;
    progress.step_limit = step_limit;
    progress.steps = run.steps;
    progress.preemptions = run.preemptions;
    progress.status = run.status;
    progress.thread = run.failed_thread;
    progress.pc = run.failed_pc;
    progress.late_thread = run.late_thread;
    progress.late_sleeper = run.late_sleeper;
    progress.late_by = run.late_by;
}

static void replay_given(const struct module *module)
{
    struct schedule given = {turns_allocate(), request.turn_count};

    memcpy(given.turns, module->start + sizeof(request), given.count * sizeof(struct turn));
    replay(&given, request.mode == EXPLORE_PAUSE ? FOLLOW_AND_PAUSE : FOLLOW_EXACTLY,
           request.step_limit != 0 ? request.step_limit : SHORT_STEP_LIMIT);
    progress.schedules = progress.found_in = 1;
    progress.cut_off = run.is_cut_off;
}

static void search_and_show(void)
{
    struct finding worst = {.schedule.turns = turns_allocate()};
    struct turn *scratch = turns_allocate();

    search(&worst);
    progress.verdict = worst.verdict;
    progress.outcomes = output_distinct();
    if (worst.verdict == VERDICT_OK && !output_send_outcomes(scratch))
        progress.flags |= RESULT_MORE_OUTCOMES;
    if (worst.verdict == VERDICT_OK || worst.verdict >= VERDICT_PAUSED)
        return;
    progress.flags |= RESULT_SHRINKING;
    progress_resume();
    shrink(&worst, scratch, SHRINK_WORK);
    progress.flags &= ~(uint32_t)RESULT_SHRINKING;
    replay(&worst.schedule, FOLLOW_EXACTLY, worst.step_limit);
    if ((run.verdict == VERDICT_OK || run.verdict == VERDICT_DIVERGED) && !(progress.flags & RESULT_INTERRUPTED))
        refuse("a schedule failed, but not when it was repeated: the program depends on something that is not "
               "under control, such as the rdtsc instruction");
}

int explore_run(const struct module *request_module, const char *name)
{
    const struct module *program = name != NULL ? module_find(MODULE_PROGRAM, name) : NULL;

    request_read(request_module);
    if (program == NULL)
        refuse("data=explore needs run=NAME, and a program of that name");
    if (request.mode == EXPLORE_TRACE)
        return trace_run(name, request.event_limit != 0 ? request.event_limit : TRACE_EVENTS);

    progress.thread = progress.late_thread = progress.late_sleeper = EVENT_NOBODY;
    run.schedule.turns = turns_allocate();
    turn_init(program);
    watcher = &schedule_watcher;
    if (request.mode == EXPLORE_REPLAY || request.mode == EXPLORE_PAUSE)
        replay_given(request_module);
    else
        search_and_show();
    progress.flags |= race_was_partial ? RESULT_RACES_PARTIAL : 0;
    console_write((enum link_type)LINK_RESULT, &progress, sizeof(progress));
    return progress.verdict == VERDICT_OK ? 0 : progress.verdict < VERDICT_PAUSED ? 1 : STATUS_NO_RESULT;
}
