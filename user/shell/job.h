/* Jobs: the processes of one pipeline, which Ctrl-C and a deadlock report end together. */
#pragma once

#include "parse.h"

/* Starts the pipeline and, unless it is for the background, waits for it. */
void job_run(const struct pipeline *pipeline);

/* Announces the background jobs that have ended. */
void jobs_collect(void);

/* Waits for each background job, with it in the foreground so that Ctrl-C reaches it. */
void jobs_wait(void);

void jobs_list(void);

/* Sends the signal to every process of job number `number`, as kill() does. */
int job_kill(int number, int signal_number);
