/* Runs one schedule: says who can move at each point, picks one, and switches to it. */
#include "actor.h"

#include "base/macros.h"
#include "base/string.h"
#include "check/panic.h"

/* A thread that goes round a loop this often may be waiting for another, so the others get a turn. */
enum { LOOP_LIMIT = 6 };

/* Instructions in which nobody gets anywhere. Up to the first, a waiter may spin before it sleeps. */
enum { SPIN_PATIENCE = 30000, SPIN_PATIENCE_ONCE_KNOWN = 200, STEP_LIMIT = 2 * SPIN_PATIENCE };

enum { SCHEDULE_STEP_LIMIT = 500000 }; /* for threads that keep waking each other */
enum { CLEARED_STACK = 1024 };

struct actor actors[ACTOR_LIMIT];
int actor_count;
struct actor *running;
const struct schedule *schedule;
uint64_t step_count;

static struct context *grader_context;
static struct choices *choices;
static int point, deviations_done, idle_steps;
static int spin_patience = SPIN_PATIENCE;
static uint64_t last_step;
static bool has_passed;

void actors_create(void)
{
    static const char *const names[ACTOR_LIMIT] = {"A", "B", "C", "D"};
    for (int i = 0; i < ACTOR_LIMIT; i++) {
        actors[i].thread = thread_create(names[i], NULL, NULL);
        ASSERT(actors[i].thread != NULL);
    }
    cpus[1].self = &cpus[1];
    cpus[1].index = 1;
    cpu_count = GRADED_CPUS;
}

static void cpu_become(struct cpu *cpu)
{
    if (current_cpu() == cpu)
        return;
    segment_set_base(&cpus[0].segments[CPU_SEGMENT / 8], (uintptr_t)cpu);
    __asm__ volatile("movl %0, %%fs" : : "r"(CPU_SEGMENT) : "memory");
}

/* The actors that could move now, as bits. */
static unsigned movable_set(void)
{
    unsigned with_cpu = 0, without_cpu = 0;
    int free_cpus = schedule->cpus;
    for (int i = 0; i < actor_count; i++) {
        const struct actor *actor = &actors[i];
        free_cpus -= actor->now.keeps_cpu;
        bool is_asleep = actor->now.is_asleep && actor->thread->state == THREAD_BLOCKED;
        bool is_locked_out = actor->now.awaited != NULL && actor->now.awaited->locked;
        if (!actor->now.is_done && !is_asleep && !is_locked_out && actor->now.stage == 0)
            *(actor->now.keeps_cpu ? &with_cpu : &without_cpu) |= 1u << i;
    }
    return free_cpus > 0 ? with_cpu | without_cpu : with_cpu;
}

static unsigned spinning_set(void)
{
    unsigned set = 0;
    for (int i = 0; i < actor_count; i++)
        set |= (unsigned)actors[i].now.is_spinning << i;
    return set;
}

static void spinners_refresh(void)
{
    for (int i = 0; i < actor_count; i++)
        actors[i].now.is_spinning = false;
}

void actor_progress(void)
{
    spinners_refresh();
    running->now.loops = 0;
    running->now.spins = 0;
    idle_steps = 0;
}

void actor_loop(int loops, int steps)
{
    idle_steps += steps;
    running->now.loops += loops;
    if (running->now.loops < LOOP_LIMIT)
        return;
    if (running->now.spins + 1 >= TRACED_SPINS)
        record_note("goes on looping");
    running->now.loops = 0;
    running->now.spins++;
    running->now.is_spinning = true;
}

static struct actor *next_in(unsigned set, int after)
{
    for (int index = after;;) {
        index = (index + (schedule->is_reversed ? actor_count - 1 : 1)) % actor_count;
        if (set >> index & 1)
            return &actors[index];
    }
}

static struct actor *first_in(unsigned set)
{
    return next_in(set, schedule->is_reversed ? 0 : actor_count - 1);
}

static bool next_stage_begin(void)
{
    int stage = INT32_MAX;
    for (int i = 0; i < actor_count; i++)
        if (actors[i].now.stage != 0)
            stage = MIN(stage, actors[i].now.stage);
    for (int i = 0; i < actor_count; i++)
        if (actors[i].now.stage == stage)
            actors[i].now.stage = 0;
    if (stage != INT32_MAX)
        idle_steps = 0;
    return stage != INT32_MAX;
}

_Noreturn static void fail_for_spinning(const struct actor *actor)
{
    fail(actor->now.role->is_handler ? "interrupts" : "progress", "%c spins for ever in %s", actor->now.name,
         actor->now.function);
}

/* Nobody can move, and no stage is left. */
_Noreturn static void schedule_conclude(void)
{
    for (int i = 0; i < actor_count; i++)
        if (actors[i].now.awaited != NULL)
            fail_for_spinning(&actors[i]);
    for (int i = 0; i < actor_count; i++)
        if (!actors[i].now.is_done && actors[i].now.function != NULL)
            fail("wakeup", "%c sleeps for ever in %s, and nobody is left to wake it", actors[i].now.name,
                 actors[i].now.function);
    for (int i = 0; i < actor_count; i++)
        if (!actors[i].now.is_done)
            fail("progress", "%c can never go on", actors[i].now.name);
    schedule_end(true);
}

/* Only spinners can move. If they never settle, the script goes on around them, so that only one property is lost. */
static bool spinners_are_left_behind(const struct actor *spinner)
{
    if (idle_steps > SPIN_PATIENCE && strcmp(schedule->scenario->property, "sleeping") == 0)
        fail(NULL, "%c waits in %s by looping, where it should sleep", spinner->now.name, spinner->now.function);
    if (idle_steps <= spin_patience || strcmp(schedule->scenario->property, "sleeping") == 0 || !next_stage_begin())
        return false;
    spin_patience = SPIN_PATIENCE_ONCE_KNOWN;
    return true;
}

static struct actor *actor_choose(bool gives_way, bool is_shared)
{
    int self = running != NULL ? running - actors : -1;
    unsigned movable = movable_set(), eager = movable & ~spinning_set();
    bool is_new_stage = self < 0;
    while (eager == 0) {
        if (movable != 0 && !spinners_are_left_behind(first_in(movable)))
            return (movable >> self & 1) && running->now.loops != 0 ? running : next_in(movable, self);
        if (movable == 0 && !next_stage_begin())
            schedule_conclude();
        is_new_stage = true;
        movable = movable_set();
        eager = movable & ~spinning_set();
    }

    int here = point++;
    if (deviations_done < schedule->deviation_count && schedule->deviations[deviations_done].point == here) {
        int wanted = schedule->deviations[deviations_done++].actor;
        return eager >> wanted & 1 ? &actors[wanted] : first_in(eager);
    }
    struct actor *next = is_new_stage                        ? first_in(eager)
                         : (eager >> self & 1) && !gives_way ? running
                                                             : next_in(eager, self);
    unsigned others = eager & ~(1u << (next - actors));
    if (choices != NULL && others != 0 && deviations_done == schedule->deviation_count && choices->count < CHOICE_LIMIT)
        choices->at[choices->count++] =
            (struct choice){here, (uint8_t)others, is_shared, running == NULL || !running->now.keeps_cpu};
    return next;
}

/* An actor comes back on the other CPU if it can, which shows up code that remembers which CPU it was on. */
static struct cpu *cpu_for(const struct actor *actor)
{
    if (actor->now.keeps_cpu || schedule->cpus == 1)
        return actor->now.cpu;
    struct cpu *preferred = &cpus[actor->now.cpu == &cpus[0]];
    for (int i = 0; i < actor_count; i++)
        if (actors[i].now.keeps_cpu && actors[i].now.cpu == preferred)
            return actor->now.cpu;
    return preferred;
}

static void actor_switch(struct actor *next, struct context **save)
{
    struct cpu *cpu = cpu_for(next);
    if (!next->now.keeps_cpu) {
        cpu->thread = next->thread;
        cpu->is_in_handler = next->now.role->is_handler;
        cpu->interrupts_were_on = false; /* as any handler that takes a lock leaves it */
    }
    next->now.cpu = next->thread->cpu = cpu;
    cpu_become(cpu);
    running = next;
    context_switch(NULL, save, next->now.context);
}

static void point_pass(bool has_interrupts, bool gives_way, bool is_shared)
{
    struct actor *self = running;
    if (++step_count > last_step)
        fail("progress", "the threads keep running, but never finish");
    if (++idle_steps > STEP_LIMIT)
        fail_for_spinning(self);
    if (self->now.spins == 0)
        spinners_refresh();
    if (self->thread->state != THREAD_RUNNING && !self->now.is_asleep && (has_interrupts || !scheduler_lock.locked))
        fail("wakeup", "%c counts as blocked but is still on its CPU, where a wakeup would run it twice",
             self->now.name);
    if (has_interrupts && self->now.cpu->irqlock_depth != 0)
        fail("interrupts", "%c has interrupts on while irqlock_depth is %d, so a tick now would corrupt that count",
             self->now.name, self->now.cpu->irqlock_depth);

    self->now.keeps_cpu = !has_interrupts && !self->now.is_asleep && !self->now.is_done;
    struct actor *next = actor_choose(gives_way, is_shared);
    if (next == self)
        return;
    if (is_tracing && self->now.function != NULL && !self->now.is_asleep && self->now.awaited == NULL)
        record_note(has_interrupts ? "is preempted" : "is here while the other CPU moves");
    actor_switch(next, &self->now.context);
}

void actor_pass_point(bool has_interrupts, bool is_shared)
{
    point_pass(has_interrupts, false, is_shared);
}

void actor_give_way(bool has_interrupts)
{
    point_pass(has_interrupts, true, true);
}

_Noreturn static void actor_begin(void)
{
    struct actor *self = running;
    while (self->now.action->perform != NULL) {
        const struct action *action = self->now.action++;
        if (!self->now.has_interrupts_off && self->now.irq_holds == 0)
            interrupts_on();
        action->perform(action);
        interrupts_off();
        actor_progress();
    }
    self->now.is_done = true;
    actor_give_way(false);
    panic("an actor ran after its script had ended");
}

static void actor_reset(struct actor *actor, const struct role *role)
{
    struct thread *thread = actor->thread;
    const char *name = thread->name;
    char *top = thread->stack_top;
    memset(thread, 0, offsetof(struct thread, fpu));
    thread->name = name;
    thread->stack_top = top;
    thread->id = actor - actors + 1;
    thread->state = THREAD_RUNNING;
    thread->priority = thread->base_priority = role->priority;

    memset(top - CLEARED_STACK, 0, CLEARED_STACK); /* so that a variable that was never set is the same each time */
    actor->now = (typeof(actor->now)){.name = name[0],
                                      .role = role,
                                      .action = role->script,
                                      .context = (struct context *)(top - sizeof(uintptr_t)) - 1,
                                      .cpu = &cpus[schedule->cpus > 1 && thread->id % 2],
                                      .has_interrupts_off = role->is_handler};
    actor->now.context->eip = (uintptr_t)actor_begin;
    if (role->script[0].perform == action_stage)
        actor->now.stage = actor->now.action++->value;
}

bool schedule_run(const struct schedule *wanted, struct choices *wanted_choices)
{
    schedule = wanted;
    choices = wanted_choices;
    if (choices != NULL)
        choices->count = 0;
    point = deviations_done = idle_steps = actor_count = 0;
    for (const struct role *role = wanted->scenario->roles; actor_count < ACTOR_LIMIT && role->script[0].perform;
         role++)
        actor_reset(&actors[actor_count++], role);
    for (struct cpu *cpu = cpus; cpu < cpus + GRADED_CPUS; cpu++)
        cpu->irqlock_depth = cpu->held_count = 0;
    spinlock_init(&scheduler_lock, "scheduler");
    clock_reading = CLOCK_START;
    last_step = step_count + SCHEDULE_STEP_LIMIT;

    actor_switch(actor_choose(false, true), &grader_context);
    return has_passed;
}

_Noreturn void schedule_end(bool passed)
{
    struct context *abandoned;
    interrupts_off();
    has_passed = passed;
    running = NULL;
    context_switch(NULL, &abandoned, grader_context);
    __builtin_unreachable();
}
