/* The watcher that keeps a program under a schedule. */
#pragma once

#include "check/event.h"

extern const struct watcher schedule_watcher;

/* In bare_loop.c. A system call shows that the thread is not in such a loop. */
void bare_loop_on_tick(const struct trap_frame *frame);
void bare_loop_forget(void);
