/* Hands the CPU from actor to actor.
 *
 * The director is the kernel thread that started the program. It stays in the run queue, and so gets the CPU back
 * whenever every actor has stopped: at a switch point, asleep or for good. An actor that finds only the director there
 * makes the choice itself, and if it is chosen again it need not stop at all.
 */
#include "check/explore/turn.h"

#include "check/call.h"
#include "check/explore/choose.h"
#include "check/explore/explain.h"
#include "check/explore/model.h"
#include "check/explore/output.h"
#include "check/explore/progress.h"
#include "check/report.h"
#include "check/trace.h"
#include "dev/power.h"
#include "fs/boot_files.h"
#include "proc/fault.h"
#include "proc/job.h"
#include "proc/monitor.h"
#include "proc/program_spinlock.h"
#include "sched/scheduler.h"

enum { STILL_RUNNING = -1, STEPS_PER_LOOK = 4096 /* at whether the user has pressed Ctrl-C */ };

static const struct module *program;
static struct thread *director;
static struct spinlock gate_guard = SPINLOCK_INIT("turn guard");
static struct waitqueue gate = WAITQUEUE_INIT("its turn");
static bool has_news; /* a step may have sent a signal or ended a process, which the director must look into */

void turn_init(const struct module *first_program)
{
    program = first_program;
    director = current_thread();
    scheduler_quantum = INT32_MAX;
    tasks_ignore_priorities = true;
    program_spin_time = 0;
    scheduler_yield(); /* takes up the new quantum */
}

static void actor_release(struct actor *actor, int result)
{
    actor->state = ACTOR_MOVING;
    spinlock_acquire(&scheduler_lock);
    waitqueue_end_sleep(actor->thread, result);
    spinlock_release(&scheduler_lock);
}

static void choice_carry_out(int choice)
{
    struct actor *actor = actor_numbered((uint32_t)choice / 2);
    int result = 0;

    if (actor->state == ACTOR_ASLEEP) {
        /* The library's condition wait would sleep on after a bare wakeup, so it is told that its time is up. */
        actor->woke_spuriously = choice % 2 != 0;
        result = actor->woke_spuriously && (actor->step.flags & FLAG_HANDLE) ? 0 : -ETIMEDOUT;
        actor->in_condition = false;
        vector_set(&actor->clock, actor->number, run.steps);
        explain_step(actor, FLAG_STEP);
        explain_note(actor, (struct event){.kind = EVENT_WAKE,
                                           .flags = actor->woke_spuriously ? FLAG_SPURIOUS : FLAG_TIMEOUT,
                                           .other = EVENT_NOBODY});
    }
    actor_release(actor, result);
}

void turn_run_out_of_room(void)
{
    if (run_is_long())
        run_cut_off();
    else
        explain_refusal("it has more threads or objects than the search has memory for; --memory gives more");
}

static int choice_next(void)
{
    if (run.steps % STEPS_PER_LOOK == STEPS_PER_LOOK - 1 && !progress_continue())
        run_cut_off();
    if (arena_has_failed())
        turn_run_out_of_room();

    int choice = choice_make();

    if (choice != CHOICE_NONE)
        has_news |= run.current->step.footprint.is_global || run.current->step.kind == EVENT_FINISH;
    return choice;
}

static void gate_wait(struct actor *actor)
{
    actor->state = ACTOR_READY;
    spinlock_acquire(&gate_guard);
    waitqueue_sleep(&gate, &gate_guard, WAIT_FOREVER);
    spinlock_release(&gate_guard);
}

bool turn_await(struct actor *actor)
{
    if (actor->thread->task->is_doomed)
        return false;
    actor->state = ACTOR_READY;
    if (run.strategy->announced != NULL)
        run.strategy->announced(actor);
    run.has_cycle |= actor->step.awaited != NULL && model_wait_is_circular(actor);
    if (!has_news && run_queue.first == &director->queue_link && run_queue.last == run_queue.first) {
        int choice = choice_next();

        if (choice == choice_of(actor)) {
            actor->state = ACTOR_MOVING;
            return true;
        }
        if (choice != CHOICE_NONE)
            choice_carry_out(choice);
    }
    gate_wait(actor);
    return !actor->thread->task->is_doomed;
}

void turn_give_up(struct actor *actor)
{
    if (!actor->thread->task->is_doomed)
        gate_wait(actor);
}

static void thread_appears(struct thread *thread)
{
    const struct task *task = thread->task;
    struct actor *actor = actor_create(current_thread()->actor, process_number_of(task->process));

    /* Without an actor the thread stops at its start, and so does the run. */
    if (actor == NULL)
        return;
    actor->thread = thread;
    actor->stack_top = task->identity.number == 0 && current_thread()->actor != NULL
                           ? current_thread()->actor->stack_top
                           : task_frame(task)->esp;
    actor->spin.stack_floor = actor->stack_top;
    thread->actor = actor;
    explain_note(actor, trace_new_thread(task));
}

/* What is left of the call may have less to it than the whole. */
static void step_reduce_to_rest(struct step *step)
{
    if (step->kind == EVENT_COND_WAIT && step->footprint.second != 0) {
        step->footprint.place = step->footprint.second;
        step->footprint.second = 0;
        step->awaited = step->flags & FLAG_HANDLE ? NULL : model_at(step->footprint.place);
    } else if (step->kind == EVENT_BARRIER) {
        step->footprint.place = 0;
    }
}

static void actor_wakes(struct actor *actor)
{
    actor->state = ACTOR_MOVING;
    if (actor->thread->task->is_doomed || run.is_over)
        return;
    actor->was_woken = true;
    actor->in_condition = false;
    step_reduce_to_rest(&actor->step);
    vector_join(&actor->clock, &run.current->clock);
    actor_affect(actor);
    explain_note(actor, (struct event){.kind = EVENT_WAKE, .other = run.current->number});
}

static void actor_sleeps(struct actor *actor)
{
    actor->state = ACTOR_ASLEEP;
    actor->deadline = actor->thread->deadline < NO_DEADLINE ? actor->thread->deadline : 0;
    actor->step.is_resumed = true;
    /* Either it sleeps in a call that made no step, or what follows is done without any. */
    actor->step.footprint.is_global |= actor->step.kind < EVENT_LIBRARY || actor->irq_depth > 0;
    if (run.is_over)
        return;
    if (actor->deadline != 0 && run.strategy->announced != NULL)
        run.strategy->announced(actor);
    explain_note(actor,
                 (struct event){.kind = EVENT_BLOCK, .value = actor->deadline ? explain_time(actor->deadline) : 0});
}

void turn_on_scheduler(enum scheduler_event event, struct thread *thread)
{
    struct actor *leaver = current_thread()->actor;

    if (event == SCHEDULER_READY) {
        if (thread->state == THREAD_NEW && thread->task != NULL)
            thread_appears(thread);
        else if (thread->actor != NULL && thread->actor->state == ACTOR_ASLEEP)
            actor_wakes(thread->actor);
    } else if (leaver != NULL && leaver->thread->state == THREAD_DEAD) {
        /* Its parent learns of a process's end through the kernel. */
        if (leaver->process != 0 || leaver->step.kind == EVENT_EXIT)
            model_release(leaver, PLACE_SYSTEM);
        explain_note(leaver, (struct event){.kind = EVENT_END});
        actor_end(leaver);
    } else if (leaver != NULL && leaver->thread->state == THREAD_BLOCKED && leaver->state == ACTOR_MOVING) {
        actor_sleeps(leaver);
    }
}

/* Signals and deaths pass by a thread that waits for its turn. Returns whether any thread has been let go. */
static bool actors_catch_up(void)
{
    bool has_released = false;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        if (actor->state != ACTOR_READY || !actor->thread->is_interrupted)
            continue;
        if (actor->thread->task->is_doomed) {
            actor_release(actor, 0);
            has_released = true;
            continue;
        }
        run_tries_blocking = true;
        if (spin_is_stuck(&actor->spin)) {
            spin_note_progress(actor);
            actor_affect(actor);
        }
    }
    return has_released;
}

static void actors_settle(void)
{
    do {
        while (!list_is_empty(&run_queue))
            scheduler_yield();
    } while ((has_news || run.is_over) && actors_catch_up());
    has_news = false;
}

/* A failed exit and a crash have ended the run already. This is a death by a signal from elsewhere. */
static void ending_judge(int ending)
{
    /* An alarm without a handler is a watchdog. That it bites when a thread is held up for so long is no news. */
    if (ending == ENDED_BY_SIGNAL(SIGALRM) && run.late_by > 0 && !run.is_over) {
        run.is_redundant = true;
        run_end(VERDICT_OK, NULL, 0);
    }
    if (ending > 0 && ending < ENDED_BY_EXIT(1) && !run.is_over) {
        run.status = STATUS_SIGNAL_BASE + (uint32_t)ending;
        run_end(ending == SIGABRT ? VERDICT_ASSERTION : VERDICT_CRASH, NULL, 0);
        report_printf("crash: the program was ended by signal %d\n", ending);
    }
    if (run.live_count == 0)
        run_end(VERDICT_OK, NULL, 0);
}

void run_perform(void)
{
    static int ending;

    ending = STILL_RUNNING;
    report_is_muted = !run.is_shown;
    output_reset();
    files_reset();
    sleeplock_acquire(&process_lock);
    task_restart_numbers();
    int job = monitor_start_first(program->name, &ending)->job;
    sleeplock_release(&process_lock);

    for (;;) {
        actors_settle();
        ending_judge(ending);

        int choice = choice_next();

        if (choice == CHOICE_NONE)
            break;
        choice_carry_out(choice);
    }
    explain_ending(job);

    sleeplock_acquire(&process_lock);
    job_end(job, ENDED_BY_SIGNAL(SIGKILL));
    sleeplock_release(&process_lock);
    actors_settle();
}
