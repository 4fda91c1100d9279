/* Finds a deadlock that a main thread hides, by sleeping for a while and exiting, or by idling for ever. */
#pragma once

#include "check/explore/run.h"

/* Whether it is asleep with no deadline, or about to be. */
bool actor_is_blocked(const struct actor *actor);

/* Call only when no blocked thread will be woken. Tells a deadlock from workers that have run out of work. */
bool threads_are_stranded(void);
