/* Forces a preemption at each instruction in turn, with the trap flag, so that no window is left to luck. */
#include "selftest.h"

static struct {
    worker_function *victim, *rival;
    struct worker *rival_worker; /* NULL until it has been started */
    struct thread *victim_thread;
    int steps_left;
} race;

static void trap_flag_set(bool is_set)
{
    uint32_t flags;
    __asm__ volatile("pushfl; popl %0" : "=r"(flags));
    flags = is_set ? flags | FLAG_TRAP : flags & ~FLAG_TRAP;
    __asm__ volatile("pushl %0; popfl" : : "r"(flags) : "memory", "cc");
}

int stepped_call(worker_function *function, int argument)
{
    trap_flag_set(true);
    int result = function(argument);
    trap_flag_set(false);
    return result;
}

static void rival_start(void)
{
    race.rival_worker = worker_start_at(TEST_PRIORITY + 2, race.rival, 0);
}

static void preempt_when_due(struct trap_frame *frame)
{
    /* A context switch does not save the flags, so the next thread would inherit the trap flag. */
    if (current_thread() != race.victim_thread) {
        frame->eflags &= ~FLAG_TRAP;
    } else if ((frame->eflags & FLAG_INTERRUPTS) && race.steps_left-- == 0) {
        frame->eflags &= ~FLAG_TRAP;
        rival_start();
        scheduler_yield();
    }
}

static int victim_run(int argument)
{
    race.victim_thread = current_thread();
    return stepped_call(race.victim, argument);
}

void sweep(void (*prepare)(void), worker_function *victim, worker_function *rival, void (*verify)(int, int))
{
    cpus_confine();
    on_step = preempt_when_due;
    int point = 0;
    for (bool was_preempted = true; was_preempted; point++) {
        race = (typeof(race)){.victim = victim, .rival = rival, .steps_left = point};
        prepare();
        /* Both are more urgent than we are, so we run only when neither can. */
        struct worker *victim_worker = worker_start_at(TEST_PRIORITY + 1, victim_run, 0);
        scheduler_yield();
        was_preempted = race.rival_worker != NULL;
        if (!was_preempted)
            rival_start();
        scheduler_yield();

        bool wakeup_was_lost = !victim_worker->is_done || !race.rival_worker->is_done;
        EXPECT(!wakeup_was_lost);
        int victim_result = worker_join(victim_worker);
        verify(victim_result, worker_join(race.rival_worker));
    }
    EXPECT(point > 2);
    on_step = NULL;
}
