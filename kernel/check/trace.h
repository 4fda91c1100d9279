/* The trace: a run's events, kept in memory and sent to the host when it is over. */
#pragma once

#include "abi/explore.h"
#include "check/event.h"
#include "proc/process.h"

/* Once there are more than `limit` events, those in the middle of the run are dropped. */
void trace_start(uint32_t limit);

/* Any CPU may call this, with any lock but that of the pages. Returns the copy, which may be amended until the next
 * event comes, or NULL if the trace is not running.
 */
struct event *trace_add(const struct event *event);

void trace_stop(void);

/* Forgets the events at the end that come after this step. */
void trace_trim(uint32_t step);

void trace_send(void);

/* The events that mean the same under any watcher. Their step and time are left for the caller. */
struct event trace_new_thread(const struct task *task);
bool trace_new_object(struct event *event, const struct trap_frame *frame, int handle); /* sends its name too */

/* Sends the name of an address that only the kernel can find, which is one on a stack, once. Needs process_lock. */
void trace_name_address(uintptr_t address);

/* Sends a frame of `header` and then the name of a variable of the calling process. Needs process_lock. */
void trace_send_named(enum explore_link_type type, const void *header, size_t size, uintptr_t address);

/* For watchers' output functions: returns true if the bytes were part of such a name, and have been dealt with. */
bool trace_catches(enum link_type type, const void *bytes, size_t length);

/* Runs the program as usual, on real timers and all CPUs, and sends its trace. Returns its status. */
int trace_run(const char *name, uint32_t limit);
