/* The monitor: the kernel thread that starts the first program, and ends jobs that are deadlocked or interrupted. */
#pragma once

/* Runs the named program, or the shell for NULL, and returns the status for the machine to stop with. */
int monitor_run(const char *name);

/* Starts the named program with the arguments from the boot modules, or stops the machine. Needs process_lock. */
struct process *monitor_start_first(const char *name, int *ending);

/* Pauses all programs if Ctrl-C or a timeout waits for the monitor. For the PIT's handler. */
void monitor_tick(void);
