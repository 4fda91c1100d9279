/* Who waits for what, and who holds it: the deadlock report and its relatives. All need process_lock. */
#pragma once

#include "proc/process.h"

/* Whether all the job's threads sleep, and nothing but one of them could wake another. */
bool job_is_deadlocked(int job);

void report_deadlock(int job);

/* Says what each of the job's threads is doing, with a backtrace. */
void report_activity(int job);

/* The same without the backtraces. */
void report_threads(int job);

/* Notes in each task's `seen` what it is doing now. The functions below go by that. */
void tasks_observe(void);

/* One line: "teller#1 holds A (bank.c:14) and waits for B (bank.c:15)", "main is running", and so on. */
void print_activity(struct task *task);
