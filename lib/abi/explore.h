/* How the `latchkey` command asks the kernel to search, replay or trace a program, and what it gets back.
 *
 * The program is watched: it is compiled with WATCH_CFLAGS and linked with the watched C library (see
 * lib/libc/watch/build.mk). For EXPLORE_TRACE the library alone is enough, and memory accesses are then left out.
 * The command line has `link run=NAME`, and the module `data=explore` holds a struct explore_request and its turns.
 * All modes but EXPLORE_TRACE need exactly one CPU. Structures are little-endian and have no padding.
 *
 * Standard input is the module `data=input`, from its start in every schedule. If the program reads and there is no
 * such module, the result is VERDICT_NEEDS_INPUT: collect the input and boot again.
 *
 * The module `data=endless`, if there is one, lists as uint32_t the return addresses of the calls that stand directly
 * in a loop with no way out.
 *
 * A search is silent but for LINK_PROGRESS. When it ends, or on LINK_INTERRUPT or LINK_TIMEOUT, it shrinks the failure
 * that it has found and replays it. A replay sends the program's output and the kernel's usual reports (deadlock,
 * crash, abort; also misuse and livelock) as they happen, and then LINK_EVENTS, LINK_RACE and LINK_SCHEDULE. A search
 * without a failure sends LINK_OUTCOME instead. Last come LINK_RESULT and LINK_STATUS (0, 1 or 125).
 * EXPLORE_TRACE is a plain run that sends LINK_EVENTS before its LINK_STATUS.
 *
 * For GDB: a replay calls the kernel's function explore_failed() at the failure, before anything is torn down.
 */
#pragma once

#include "event.h"

#define EXPLORE_VERSION 1 /* of the meaning of a schedule: which operations are steps */

enum explore_mode {
    EXPLORE_SEARCH,
    EXPLORE_EXHAUSTIVE,
    EXPLORE_ENUMERATE, /* exhaustive with no reduction, to check the reduction against */
    EXPLORE_REPLAY,    /* takes the turns, and then lets the program run on to its end */
    EXPLORE_PAUSE,     /* takes the turns and stops with VERDICT_PAUSED; the trace ends with an EVENT_PENDING for
                          each live thread. If the program ends first, this is a replay. */
    EXPLORE_TRACE,
};

/* A token must carry these, and the step limit. */
enum explore_option { EXPLORE_NO_RACES = 1, EXPLORE_SPURIOUS = 2 };

/* A schedule is a list of turns. Picking a thread that sleeps with a deadline moves the clock there and wakes it. */
struct turn {
    uint32_t choice; /* 2 * thread, plus 1 to wake it spuriously from a condition wait (steps is then 1) */
    uint32_t steps;
};

struct explore_request {
    uint32_t version;
    uint32_t mode;
    uint32_t options;
    uint32_t seed;
    uint32_t schedules;   /* the most to run; 0 for the default, which also stops after a fixed amount of work */
    uint32_t step_limit;  /* where a schedule is cut off; 0 for the default. A replay takes all its turns regardless. */
    uint32_t event_limit; /* the trace keeps the first and the last half of this many; 0 for the default */
    uint32_t turn_count;
};

enum explore_link_type {
    LINK_PROGRESS = 'p', /* struct explore_result, a few times a second */
    LINK_RESULT = 'r',   /* struct explore_result */
    LINK_SCHEDULE = 's', /* the struct turns that the replay took */
    LINK_RACE = 'a',     /* struct race, then the variable's name as text with marks */
    LINK_OUTCOME = 'o',  /* struct outcome, its turns, then the start of its standard output */
    LINK_NAME = 'n',     /* uint32_t object, uint32_t FLAG_HANDLE or 0, then its name as text with marks; sent for
                            handles, and for objects in a trace that are not static variables */
    LINK_EVENTS = 'e',   /* whole events. Each of an event's EVENT_WORDS 32-bit words is sent as its difference d from
                            that word of the event before it (from 0 at the start of a frame), modulo 2^32:
                            (d << 1) ^ (d >> 31, signed), 7 bits a byte, low bits first, top bit set if more follow */
};

enum verdict {
    VERDICT_OK,
    VERDICT_RACE,
    VERDICT_EXIT,
    VERDICT_LIVELOCK,
    VERDICT_MISUSE,
    VERDICT_DEADLOCK,
    VERDICT_CRASH,
    VERDICT_ASSERTION,

    /* No result. */
    VERDICT_PAUSED = 16,
    VERDICT_NEEDS_INPUT,
    VERDICT_DIVERGED, /* at step `steps` + 1 the schedule names a thread that cannot move */
    VERDICT_REFUSED,  /* a report has named the call or the limit */
};

enum pending {
    PENDING_READY,
    PENDING_WOULD_BLOCK, /* it can be picked, and will fall asleep */
    PENDING_SPINNING,    /* it can be picked, and will go round its loop again */
    PENDING_TIMER,       /* asleep; picking it lets its time run out */
    PENDING_ASLEEP,      /* it cannot be picked, except spuriously if the event has FLAG_SPURIOUS */
};

enum result_flag {
    RESULT_COMPLETE = 1,
    RESULT_INTERRUPTED = 2,
    RESULT_SHRINKING = 4,      /* in progress only */
    RESULT_RACES_PARTIAL = 8,  /* the program touched more memory than the race detector can follow */
    RESULT_MORE_OUTCOMES = 16, /* there were more distinct outputs than were sent */
    RESULT_CHOSE_WAITER = 32,  /* a condition signal found several waiters, of which POSIX lets it wake any */
};

struct explore_result {
    uint32_t verdict;
    uint32_t flags;
    uint32_t schedules; /* how many ran, not counting those for shrinking */
    uint32_t found_in;  /* which of them failed, from 1 */
    uint32_t cut_off;   /* how many of them reached the step limit */
    uint32_t step_limit;
    uint32_t outcomes; /* distinct outputs */
    uint32_t steps;    /* this and the rest describe the replay */
    uint32_t preemptions;
    uint32_t status; /* as `run` would give */
    uint32_t thread; /* that failed, or EVENT_NOBODY */
    uint32_t pc;
    uint32_t late_thread; /* could have run, yet stood still while late_sleeper's time ran out; or EVENT_NOBODY */
    uint32_t late_sleeper;
    uint64_t late_by; /* nanoseconds */
};

struct race_access {
    uint32_t thread;
    uint32_t kind;
    uint32_t flags; /* FLAG_VOLATILE, FLAG_ATOMIC */
    uint32_t pc;
    uint32_t step;
};

/* One for each pair of code sites. */
struct race {
    uint32_t address;
    struct race_access earlier, later;
};

struct outcome {
    uint32_t schedules; /* how many gave this output */
    uint32_t length;    /* of the whole output */
    uint32_t turn_count;
};
