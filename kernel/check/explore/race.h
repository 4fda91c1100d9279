/* Finds data races: two accesses to one byte, not both reads and not both atomic, of which neither happens before the
 * other.
 */
#pragma once

#include "check/explore/run.h"

/* Whether a run has touched more memory than could be followed. */
extern bool race_was_partial;

void race_reset(void);

/* Checks the actor's present step, which is an access, against earlier ones. Returns whether it races. */
bool race_check(struct actor *actor);

/* The memory is new: its earlier accesses were to something else. */
void race_forget(uint64_t place, uint32_t size);
