/* The threads of a scenario, and the running of one schedule.
 *
 * An actor is a real thread, and calls the kernel's real spinlocks and wait queues. But no interrupt gets through, and
 * the grader alone decides who runs. One real CPU plays two, by pointing fs at either struct cpu. An actor that stops
 * with interrupts on gives up its CPU, as if preempted; one that stops with them off keeps it, and the other CPU moves.
 */
#pragma once

#include "arch/trap.h"
#include "scenario.h"
#include "sched/scheduler.h"
#include "sched/waitqueue.h"
#include "solution.h"

#include <stdarg.h>

enum { GRADED_CPUS = 2, DEVIATION_LIMIT = 3, CHOICE_LIMIT = 4096, TRACED_SPINS = 2 };

/* The clock stands at the first until a script moves it to the last. */
#define CLOCK_START   (1000 * 1000000000ull)
#define CLOCK_TIMEOUT (CLOCK_START + 1000000000ull)

struct actor {
    struct thread *thread;
    struct {
        char name;
        const struct role *role;
        const struct action *action; /* the next in its script */
        struct context *context;
        struct cpu *cpu;
        bool keeps_cpu, is_done, is_asleep;
        int stage;                      /* that it waits for, or 0 */
        const struct spinlock *awaited; /* a spinlock of the kernel's that it spins on */
        int loops;                      /* backward jumps since it last got anywhere */
        int spins;                      /* how often those have reached LOOP_LIMIT */
        bool is_spinning;               /* they have since anybody else moved */

        /* Its call of the student's code. */
        const char *function; /* NULL between calls */
        uint64_t deadline;
        bool must_panic, must_keep_interrupts_off;
        bool has_entered, last_was_jump;
        uintptr_t last_eip, entry_esp, return_address;

        /* What the script has done, and so what the state of interrupts must be. */
        bool has_interrupts_off;
        int irq_holds;
    } now;
};

/* Where a schedule departs from the default, which is to let each thread run until it must stop. */
struct deviation {
    int point, actor;
};

struct schedule {
    const struct scenario *scenario;
    int cpus;
    bool is_reversed; /* threads take turns from the last to the first */
    int deviation_count;
    struct deviation deviations[DEVIATION_LIMIT];
};

/* The points after a schedule's last deviation at which others could have run. */
struct choices {
    int count;
    struct choice {
        int point;
        uint8_t others; /* a bit for each actor */
        bool is_shared; /* others could tell whether the next instruction had run */
        bool is_preemption;
    } at[CHOICE_LIMIT];
};

extern struct actor actors[ACTOR_LIMIT];
extern int actor_count;
extern struct actor *running; /* NULL when the grader itself runs */
extern const struct schedule *schedule;
extern int setting;         /* for the init function */
extern uint64_t step_count; /* for the property so far */

/* A long loop is shown only for its first rounds. */
static inline bool actor_is_traced(const struct actor *actor)
{
    return !actor->now.is_spinning || actor->now.spins < TRACED_SPINS;
}

/* actor.c */

void actors_create(void);

/* Returns whether the schedule passed. `choices` may be NULL. */
bool schedule_run(const struct schedule *wanted, struct choices *choices);

/* A point at which the running actor may be stopped. `has_interrupts` is the state in which it would stop. */
void actor_pass_point(bool has_interrupts, bool is_shared);

/* The same, but it lets others go first if it can. */
void actor_give_way(bool has_interrupts);

/* It has got somewhere, so whoever spins has reason to look again. */
void actor_progress(void);

/* It has gone round a loop, or has done what counts as `loops` rounds and `steps` instructions. */
void actor_loop(int loops, int steps);

_Noreturn void schedule_end(bool has_passed);

/* stepper.c */

void stepper_trap(struct trap_frame *frame);

/* Calls the student's function one instruction at a time, and then checks the state of interrupts. `irq_change` is 1
 * if the call takes a lock that keeps them off, and -1 if it releases one.
 */
int stepper_call(enum slot slot, int irq_change, uintptr_t first, uint32_t second, uint32_t third, uint32_t fourth);

/* hooks.c */

extern bool is_grading;
extern uint64_t clock_reading;

/* Saves the student's variables and heap, and puts them back. There are two copies. */
enum snapshot { SNAPSHOT_FRESH, SNAPSHOT_INITIALIZED };
void snapshot_save(enum snapshot which);
void snapshot_restore(enum snapshot which);

/* record.c: what the host is told. latchkey_tool/labs/grading.py reads it. */

extern bool is_tracing;

void record(const char *format, ...) __attribute__((format(printf, 1, 2)));
void record_step(uintptr_t eip, bool has_interrupts);
void record_note_list(const char *prefix, const char *format, va_list arguments);
void record_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Ends the schedule. `property` is the one that is broken, or NULL for the scenario's own. */
_Noreturn void fail(const char *property, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* actions.c */

uint64_t deadline_for(enum patience patience);

/* Checks that a call which could wait has ended as it had to. */
void result_check(enum slot slot, int result, enum patience patience);
