/* One run of the program under one schedule: its threads, and the step that each of them would take next.
 *
 * Exactly one thread moves at a time, on one CPU and without preemption, so nothing in this folder needs a lock.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "abi/explore.h"
#include "check/explore/spin.h"
#include "check/explore/step.h"
#include "check/explore/vector.h"

#define ACTOR_LIMIT 4096  /* threads that one run may create */
#define TURN_LIMIT  32768 /* a run with more switches is cut off */

#define SHORT_STEP_LIMIT 3000
#define LONG_STEP_LIMIT  1000000

/* The virtual clock starts so far ahead of the real one that the timer never finds a deadline passed. */
#define RUN_START_TIME (1000000 * 1000000000ull)

enum actor_state {
    ACTOR_MOVING, /* on the CPU, or on its way to its next switch point */
    ACTOR_READY,  /* at a switch point */
    ACTOR_ASLEEP, /* on one of the kernel's wait queues */
    ACTOR_ENDED,
};

/* A thread, as the search sees it. */
struct actor {
    uint32_t number;
    uint32_t process;
    struct thread *thread;
    enum actor_state state;
    struct step step;  /* the next one, or while it moves the present one */
    uint64_t deadline; /* of its sleep; 0 for none */
    uintptr_t stack_top;
    bool in_condition; /* in a condition wait, and not yet woken */
    bool was_woken;    /* by another thread, so it must wait for its turn before it goes back to ring 3 */
    bool woke_spuriously;
    uint32_t spurious_wakeups;
    uint32_t read_locks;
    uint32_t clock_reads; /* since its last step */
    uint32_t irq_depth;

    struct vector_clock clock;          /* what happened before its next step */
    struct vector_clock fence_released; /* its clock at its last release fence */
    struct vector_clock fence_awaited;  /* what its relaxed loads have seen, for its next acquire fence */
    struct spin spin;

    /* For the strategy. */
    uint32_t rank;
    uint32_t effort;
    uint32_t demotion;
};

struct schedule {
    struct turn *turns; /* room for TURN_LIMIT */
    uint32_t count;
};

/* A choice is as in struct turn, or one of these. */
enum { CHOICE_NONE = -1, CHOICE_STOP = -2 };

/* A way to pick the next thread. All but `choose` may be NULL. */
struct strategy {
    int (*choose)(void);                    /* CHOICE_NONE if no move is useful; CHOICE_STOP ends the run */
    void (*announced)(struct actor *actor); /* the actor has a new next step */
    void (*chosen)(int choice);             /* the step is about to be taken */
    void (*affected)(struct actor *actor);  /* the present step creates, wakes, frees or ends the actor */
};

struct run {
    /* Set by the caller of run_perform. */
    const struct strategy *strategy;
    uint32_t step_limit;
    uint32_t given_steps; /* that the strategy dictates; the run is not ended before them */
    bool is_shown;        /* with output, reports and a trace */
    bool is_systematic;   /* spin loops are worth recognizing one round sooner */

    struct actor **live; /* by number; those that have not ended */
    uint32_t live_count;
    uint32_t actor_count;
    struct actor *current; /* took the last step */
    uint64_t now;
    uint32_t clock_reads;
    uint32_t steps;
    uint32_t hidden_steps; /* what was done without a choice, which counts towards the limit too */
    uint32_t useful_steps; /* up to the last step that was not a repeat of a spin loop */
    uint32_t timer_step;   /* the last step that let time run out */
    uint32_t preemptions;
    uint32_t work; /* an estimate of what the run has cost, in steps */
    struct schedule schedule;

    bool has_cycle;   /* threads wait for each other's locks */
    bool is_stranded; /* it is a deadlock although some thread idles or exits */
    bool is_over;
    bool is_cut_off;
    bool was_forced;   /* it took a move that no strategy would have chosen */
    bool is_redundant; /* it was abandoned, as another run covers the rest of it */
    enum verdict verdict;
    uint32_t status;
    uint32_t failed_thread, failed_pc;
    uint32_t race_count;
    uint32_t late_thread, late_sleeper;
    uint64_t late_by;
};

extern struct run run;
extern struct explore_request request;

/* Whether a thread that would only fall asleep is worth picking. It is once the program turns out to use signals or
 * cancellation, which act differently on a sleeper.
 */
extern bool run_tries_blocking;

void run_reset(const struct strategy *strategy, uint32_t step_limit);

/* Runs the program from its start until the run is over, and clears it away. */
void run_perform(void);

/* Only the first verdict of a run counts. The actor may be NULL. */
void run_end(enum verdict verdict, const struct actor *actor, uint32_t pc);
void run_cut_off(void);

/* Returns NULL if there are too many. */
struct actor *actor_create(const struct actor *creator, uint32_t process);
void actor_end(struct actor *actor);

static inline void actor_affect(struct actor *actor)
{
    if (run.strategy->affected != NULL)
        run.strategy->affected(actor);
}

/* Returns NULL if no such thread has been created. */
struct actor *actor_numbered(uint32_t number);

/* Whether it has gone on beyond where most runs are cut off. */
static inline bool run_is_long(void)
{
    return run.steps + run.hidden_steps > SHORT_STEP_LIMIT;
}

static inline int choice_of(const struct actor *actor)
{
    return (int)(2 * actor->number);
}

static inline bool actor_has_timer(const struct actor *actor)
{
    return actor->state == ACTOR_ASLEEP && actor->deadline != 0;
}

static inline bool actor_can_move(const struct actor *actor)
{
    return actor->state == ACTOR_READY || actor_has_timer(actor);
}

/* Whether it can move, and would do more than fall asleep or go round a spin loop again. */
bool actor_is_useful(const struct actor *actor);

bool actor_may_wake_spuriously(const struct actor *actor);
