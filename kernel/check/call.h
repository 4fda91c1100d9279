/* Describes a program's system calls in the terms in which a watched program describes its other calls. */
#pragma once

#include "abi/event.h"
#include "proc/process.h"

/* Threads are numbered from 0 in the order of their tids. EVENT_NOBODY stands for tid 0. */
uint32_t thread_number_of(int tid);

/* 0 for the first process of a run, and the pid of any other. */
uint32_t process_number_of(const struct process *process);

/* Fills in `call` from SYS_WATCH's argument. Returns false if that is garbage. */
bool call_read(struct watch_call *call, uintptr_t pointer);

/* Fills in `call` from any other system call. Returns false if it is nothing that another thread could notice. */
bool call_describe(struct watch_call *call, const struct trap_frame *frame);

/* Turns the description of a system call into that of its EVENT_DONE. */
void call_complete(struct watch_call *call, int result);

static inline enum event_kind call_done_kind(const struct watch_call *done)
{
    return done->result >> 16;
}

static inline uint32_t call_done_error(const struct watch_call *done)
{
    return done->result & 0xFFFF;
}

/* The event that says what the call says. Its thread, step and time are left for the caller. */
struct event call_event(const struct watch_call *call);
