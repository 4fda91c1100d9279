/* Naming things in a program's own terms: its threads, lines and variables. The printing ones need process_lock. */
#pragma once

#include "proc/process.h"

/* One call on a program's stack: an address inside the instruction that it is at, and its frame pointer. */
struct user_frame {
    uintptr_t eip, ebp;
};

/* The innermost call, and from each the one that made it. The second returns false at the end. */
struct user_frame user_frame_first(const struct task *task);
bool user_frame_next(struct process *process, struct user_frame *frame);

/* The return address of the innermost call that the program's own code made into the C library; 0 if there is none. */
uintptr_t task_call_site(const struct task *task);

/* "worker#2", and with its process if that is not the job's first. The second also knows threads that have exited. */
void print_task(const struct task *task);
void print_tid(struct process *process, int tid);

/* " (bank.c:14)" for a return address; nothing for 0. */
void print_site(const struct process *process, uintptr_t site);

/* "forks[2]", or where the memory was allocated. */
void print_variable(struct process *process, uintptr_t address, enum address_kind kind);

void print_backtrace(const struct task *task, const char *indent, int most);
