/* Turns what a thread announces into a step, and lets the race detector and the others see it when it is taken. */
#include "check/explore/take.h"

#include "check/call.h"
#include "check/explore/credit.h"
#include "check/explore/explain.h"
#include "check/explore/memory.h"
#include "check/explore/misuse.h"
#include "check/explore/model.h"
#include "check/explore/progress.h"
#include "check/explore/race.h"
#include "check/explore/site.h"
#include "check/explore/turn.h"

#define COPY_REACH 48 /* bytes of code from the announcement of a structure's destination to that of its source */

static struct {
    struct actor *accessor; /* has announced an access, and may not have made it yet */
    struct event *event;    /* of that access, if the run is shown */
} taking;

void take_reset(void)
{
    taking = (typeof(taking)){0};
    credit_reset();
}

static uint64_t place_of(const struct actor *actor, const struct watch_call *call, uintptr_t object)
{
    if (call->flags & FLAG_HANDLE)
        return PLACE(SPACE_HANDLE, object);
    return memory_place(actor->process, object, actor->thread->task->process->heap_end);
}

static struct footprint footprint_of(const struct actor *actor, const struct watch_call *call, enum event_kind kind)
{
    struct footprint footprint = {.size = 1, .is_global = call->second == WATCH_ANYWHERE};

    if (call->second > WATCH_ANYWHERE)
        footprint.second = memory_place(actor->process, call->second, 0);
    switch (kind) {
    case EVENT_READ:
    case EVENT_WRITE:
    case EVENT_UPDATE:
    case EVENT_FREE:
        footprint.place = place_of(actor, call, call->object);
        footprint.size = MIN(call->other, USER_END - MIN(call->object, USER_END));
        footprint.only_reads = kind == EVENT_READ;
        /* The next page of shared memory may lie anywhere. */
        if (footprint.place >> 32 == SPACE_SHARED && call->object % PAGE_SIZE + footprint.size > PAGE_SIZE) {
            footprint.size = PAGE_SIZE - call->object % PAGE_SIZE;
            footprint.is_global = true;
        }
        break;
    case EVENT_LIBRARY:
        footprint.place = PLACE(SPACE_LIBRARY, call->object);
        break;
    case EVENT_CREATE:
        footprint.place = PLACE_CREATION;
        break;
    case EVENT_FINISH:
        footprint.place = PLACE(SPACE_THREAD, actor->number);
        /* It gives up the kernel's locks that it holds, or is the last of a process that another may wait for. */
        footprint.is_global = actor->thread->task->hold_count > 0 || actor->process != 0;
        break;
    case EVENT_JOIN:
        footprint.place = call->other != EVENT_NOBODY ? PLACE(SPACE_THREAD, call->other) : 0;
        break;
    case EVENT_IRQ_DISABLE:
    case EVENT_IRQ_RESTORE:
        footprint = (struct footprint){.place = PLACE_INTERRUPTS, .size = 1, .is_global = true};
        break;
    case EVENT_EXIT:
    case EVENT_CANCEL:
    case EVENT_SYSCALL:
        footprint = (struct footprint){.place = PLACE_SYSTEM, .size = 1, .is_global = true};
        break;
    case EVENT_START:
    case EVENT_YIELD:
    case EVENT_SLEEP:
        break;
    case EVENT_SPIN:
        footprint.is_global = true;
        break;
    default:
        footprint.place = place_of(actor, call, call->object);
        if (kind == EVENT_COND_WAIT)
            footprint.second = place_of(actor, call, call->other);
    }
    return footprint;
}

static struct step step_of(const struct actor *actor, const struct watch_call *call, enum event_kind kind)
{
    return (struct step){.kind = kind,
                         .flags = call->flags,
                         .pc = call->pc,
                         .caller = call->caller,
                         .object = call->object,
                         .other = call->other,
                         .value = call->value,
                         .footprint = footprint_of(actor, call, kind)};
}

/* A named or inherited semaphore was never seen to be initialized, so every call says what its value is. */
static void semaphore_learn(const struct step *step)
{
    if (step->kind < EVENT_SEM_WAIT || step->kind > EVENT_SEM_VALUE || (step->flags & FLAG_HANDLE))
        return;
    struct model *semaphore = model_at(step->footprint.place);

    if (!semaphore->was_used)
        semaphore->is_binary = step->value == 1;
    semaphore->is_counted = semaphore->was_used = true;
    semaphore->value = (uint32_t)step->value;
}

/* The kernel's own primitives serve waiters in order, so for them even falling asleep is a move that matters. */
static struct model *step_awaits(const struct step *step)
{
    bool can_await = step->kind == EVENT_LOCK || step->kind == EVENT_SEM_WAIT || step->kind == EVENT_JOIN;

    if (!can_await || (step->flags & (FLAG_TRY | FLAG_TIMED | FLAG_HANDLE)) || step->footprint.place == 0)
        return NULL;
    struct model *object = model_at(step->footprint.place);

    object->is_counted = step->kind != EVENT_LOCK;
    return object;
}

static void step_announce(struct actor *actor, const struct watch_call *call)
{
    struct step *step = &actor->step;
    /* For `a = b` of structures the compiler announces the write, then the read, and only then copies. */
    bool may_be_copy = step->kind == EVENT_WRITE && !step->has_changed && call->kind == EVENT_READ &&
                       call->other == step->other && call->pc - step->pc - 1 < COPY_REACH;
    uint64_t destination = step->footprint.place;

    *step = step_of(actor, call, call->kind);
    if (may_be_copy) {
        step->footprint.second = destination;
        step->footprint.only_reads = false;
    }
    step->site = site_find(call->pc + call->kind, call->caller);
    site_visit(step->site, actor->number);
    if (call->kind == EVENT_SPIN) {
        spin_note_bare_loop(actor);
        return;
    }
    if (!kind_is_access(step->kind)) {
        semaphore_learn(step);
        step->awaited = step_awaits(step);
    }
    spin_examine(actor, call->frame);
}

static void access_begin(struct actor *actor, const struct watch_call *call, uint32_t flags)
{
    struct step *step = &actor->step;

    step->value = memory_value(step->object, step->other);
    if (model_access(actor))
        flags |= FLAG_RACE;
    taking.accessor = actor;
    taking.event = run.is_shown ? explain_step(actor, flags) : NULL;
    credit_consider(actor, call->credit);
}

void take_finish_access(struct actor *actor)
{
    struct step *step = &actor->step;

    if (taking.accessor != actor)
        return;
    uint64_t after = step->kind == EVENT_READ ? step->value : memory_value(step->object, step->other);

    taking.accessor = NULL;
    step->has_changed = after != step->value;
    if (taking.event != NULL)
        taking.event->value = after;
    spin_note_access(actor, after);
    if (step->footprint.second != 0 && step->kind == EVENT_READ)
        spin_disturb(step->footprint.second, step->footprint.size);
}

static bool signal_has_choice(const struct step *signal)
{
    uint32_t waiters = 0;

    for (uint32_t i = 0; i < run.live_count; i++)
        waiters += run.live[i]->in_condition && run.live[i]->step.footprint.place == signal->footprint.place;
    return waiters > 1;
}

static bool call_begin(struct actor *actor, uint32_t flags)
{
    const struct step *step = &actor->step;
    const struct actor *other = NULL;
    const char *misuse = misuse_check(actor, &other);

    explain_step(actor, flags);
    if (misuse != NULL) {
        explain_misuse(actor, step, misuse, other);
        turn_give_up(actor);
        return false;
    }
    if ((step->kind < EVENT_LOCK && step->kind != EVENT_SPIN) || step->kind > EVENT_DONE)
        spin_note_progress(actor);
    if (step->kind == EVENT_SIGNAL && !(step->flags & FLAG_HANDLE) && signal_has_choice(step))
        progress.flags |= RESULT_CHOSE_WAITER;
    run_tries_blocking |= step->kind == EVENT_CANCEL;
    model_call_begins(actor);
    return true;
}

/* With interrupts off on the one CPU, nobody else gets a turn. */
static bool step_is_granted(struct actor *actor)
{
    if (actor->irq_depth == 0 || model_would_block(actor))
        return turn_await(actor);
    run.work++;
    if (spin_is_stuck(&actor->spin) && actor->spin.is_waiting)
        run_end(VERDICT_LIVELOCK, actor, actor->step.pc);
    else if (++run.hidden_steps > run.step_limit && run.steps >= run.given_steps)
        run_cut_off();
    if (run.is_over)
        turn_give_up(actor);
    return !run.is_over;
}

enum taking take_step(struct actor *actor, const struct watch_call *call)
{
    uint32_t steps_before = run.steps;

    credit_review(call->kind);
    step_announce(actor, call);
    if (!step_is_granted(actor))
        return TAKING_DENIED;

    uint32_t flags = run.steps != steps_before ? FLAG_STEP : 0;

    vector_set(&actor->clock, actor->number, run.steps);
    if (actor->thread->is_interrupted && call->kind != EVENT_START) {
        actor->step = (struct step){.kind = EVENT_HANDLER, .pc = call->pc, .site = actor->step.site};
        model_acquire(actor, PLACE_SYSTEM);
        spin_note_progress(actor);
        explain_step(actor, flags);
        return TAKING_INTERRUPTED;
    }
    if (!kind_is_access(call->kind))
        return call_begin(actor, flags) ? TAKING_GRANTED : TAKING_DENIED;
    access_begin(actor, call, flags);
    return TAKING_GRANTED;
}

void take_rest(struct actor *actor)
{
    actor->was_woken = false;
    if (!turn_await(actor))
        return;
    vector_set(&actor->clock, actor->number, run.steps);
    explain_step(actor, FLAG_STEP);
}

void take_call_done(struct actor *actor, const struct watch_call *done)
{
    struct step call = step_of(actor, done, call_done_kind(done));
    uint32_t error = call_done_error(done);
    const struct actor *other = NULL;
    const char *misuse = error != 0 ? misuse_of_failed_call(&call, error, &other) : NULL;

    if (run.is_shown)
        explain_note(actor, call_event(done));
    if (misuse != NULL) {
        explain_misuse(actor, &call, misuse, other);
        turn_give_up(actor);
        return;
    }
    semaphore_learn(&call);
    model_call_done(actor, &call, error);
    spin_note_call(actor, &call, error);
    if (error == 0)
        actor->irq_depth += (call.kind == EVENT_IRQ_DISABLE) - (call.kind == EVENT_IRQ_RESTORE);
}

void take_note(struct actor *actor, const struct watch_call *note)
{
    if (note->kind == EVENT_FENCE) {
        model_fence(actor, note->flags);
        return;
    }
    race_forget(memory_place(actor->process, note->object, 0), note->value);
    spin_note_progress(actor);
    explain_note(actor, call_event(note));
}
