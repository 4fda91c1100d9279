/* How reports and listings explain a wait for a pipe or a file lock. */
#pragma once

#include "proc/process.h"

/* wait.object is the pipe's side, and wait.detail the node's number. */
extern const struct wait_kind pipe_read_wait, pipe_write_wait, pipe_open_wait;

/* wait.object is the lock that is in the way. */
extern const struct wait_kind file_lock_wait;

/* Prints every file lock with its holder and waiters. Needs process_lock, and tasks_observe first. */
void file_locks_list(void);
