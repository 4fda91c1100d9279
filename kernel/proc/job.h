/* A job is a group of processes that the user sees as one program: what one shell command started, with all that it
 * forked. It is only a number in each of them, which is the pid of the first.
 */
#pragma once

enum { NO_JOB = 0 };

extern int foreground_job; /* the one that Ctrl-C is for, or NO_JOB; guarded by process_lock */

/* SYS_SET_JOB. */
int job_assign(int pid, int job, int is_foreground);

/* Ends all the job's processes. Needs process_lock. */
void job_end(int job, int ending);

/* Writes out what its processes have printed but not yet flushed. Needs process_lock. */
void job_rescue_output(int job);
