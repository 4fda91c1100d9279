/* Taking turns. A thread at a switch point sleeps until it is chosen, so the kernel's scheduler never has a choice. */
#pragma once

#include "check/event.h"
#include "check/explore/run.h"
#include "multiboot.h"

/* Call once, from the thread that will call run_perform. */
void turn_init(const struct module *program);

/* Waits until the calling actor is chosen to take its next step. Returns false if it is to die instead. */
bool turn_await(struct actor *actor);

/* Stops the calling actor for good, once the run is over. */
void turn_give_up(struct actor *actor);

void turn_on_scheduler(enum scheduler_event event, struct thread *thread);

/* There is no room for another thread or object. That cuts a long run off, as of a `while (1)` that keeps creating
 * them, and refuses a short one.
 */
void turn_run_out_of_room(void);
