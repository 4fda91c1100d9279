/* How the kernel tells whoever is watching what it does. When nobody watches, it costs a test and a branch. */
#pragma once

#include "abi/link.h"
#include "arch/trap.h"
#include "base/macros.h"
#include "sched/thread.h"

/* Both are told under scheduler_lock, by the thread that is running. */
enum scheduler_event {
    SCHEDULER_READY,  /* the thread is new, or its sleep has ended */
    SCHEDULER_SWITCH, /* the thread is about to get this CPU; the running one's state says why it leaves */
};

/* Carries out the system call that the registers describe, and returns its result. */
typedef int syscall_performer(struct trap_frame *frame);

/* The trace is one watcher, and the schedule search is the other. Those marked so may be NULL. */
struct watcher {
    void (*scheduler)(enum scheduler_event event, struct thread *thread);
    int (*syscall)(struct trap_frame *frame, syscall_performer *perform);
    void (*program_fails)(int signal);                                     /* before the report */
    bool (*output)(enum link_type type, const void *bytes, size_t length); /* returns whether to send it */
    int (*input)(char *to, size_t size);                                   /* instead of the console; may be NULL */
    void (*task_begins)(void);                                             /* may be NULL */
    void (*program_ticks)(const struct trap_frame *frame);                 /* the timer found ring 3; may be NULL */
};

/* Set before the first program starts, and never changed. */
extern const struct watcher *watcher;

/* Tells the watcher, if there is one and it cares. */
#define check_tell(what, ...) (RARELY(watcher != NULL) && watcher->what != NULL ? watcher->what(__VA_ARGS__) : (void)0)

static inline void check_event(enum scheduler_event event, struct thread *thread)
{
    if (RARELY(watcher != NULL))
        watcher->scheduler(event, thread);
}
