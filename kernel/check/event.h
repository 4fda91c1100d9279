/* How the kernel tells whoever is watching what it does. When nobody watches, it costs a test and a branch. */
#pragma once

#include "base/macros.h"
#include "sched/thread.h"

/* Both are told under scheduler_lock, by the thread that is running. */
enum scheduler_event {
    SCHEDULER_READY,  /* the thread is new, or its sleep has ended */
    SCHEDULER_SWITCH, /* the thread is about to get this CPU; the running one's state says why it leaves */
};

extern void (*event_watcher)(enum scheduler_event event, struct thread *thread);

static inline void check_event(enum scheduler_event event, struct thread *thread)
{
    if (RARELY(event_watcher != NULL))
        event_watcher(event, thread);
}
