/* Decides who takes the next step, and keeps the record of those decisions. */
#pragma once

#include "check/explore/run.h"

/* Call when every live thread is ready or asleep. Returns the choice, or CHOICE_NONE once the run is over. */
int choice_make(void);

/* The useful sleeper whose deadline comes first, or NULL. */
struct actor *choice_first_timer(void);

/* Whether busy threads have kept the clock standing for so long that a sleeper should have its turn. */
bool choice_timer_is_overdue(void);
