/* What a run that is shown tells the host: its events, its races and the reports that only the search can write.
 * In any other run these functions say nothing.
 */
#pragma once

#include "check/explore/run.h"

static inline uint64_t explain_time(uint64_t time)
{
    return time > RUN_START_TIME ? time - RUN_START_TIME : 1;
}

/* Records the actor's present step, and returns the record or NULL. */
struct event *explain_step(const struct actor *actor, uint32_t flags);

/* Records any other event. */
struct event *explain_note(const struct actor *actor, struct event event);

void explain_exit_status(uint32_t status);
void explain_race(const struct race *race);

/* These two end the run. A refusal is reported whether or not the run is shown. */
void explain_misuse(struct actor *actor, const struct step *call, const char *deed, const struct actor *other);
void explain_refusal(const char *reason);

/* Marks the failure in the trace and gives GDB its chance, unless that has been done. */
void explain_failure(void);

/* Called by the director when the run is over, while all its threads are still there. */
void explain_ending(int job);

/* Does nothing. It is where GDB stops a replay. */
void explore_failed(void);
