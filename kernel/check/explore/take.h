/* What happens around each step, in the thread that takes it. */
#pragma once

#include "abi/event.h"
#include "check/explore/run.h"

enum taking {
    TAKING_GRANTED,
    TAKING_INTERRUPTED, /* a signal's handler must run first, and the step is to be announced again */
    TAKING_DENIED,      /* the thread is to die */
};

void take_reset(void);

/* Waits for the actor's turn, and notes that the step begins. */
enum taking take_step(struct actor *actor, const struct watch_call *call);

/* The same for the rest of a call, after the actor has been woken. */
void take_rest(struct actor *actor);

/* The actor has entered the kernel, so the access that it last announced has been made. */
void take_finish_access(struct actor *actor);

void take_call_done(struct actor *actor, const struct watch_call *done);

/* A note that is not a step, such as EVENT_ALLOCATE. */
void take_note(struct actor *actor, const struct watch_call *note);
