/* Writes the trace of a replay, and the reports on misuse and livelock. */
#include "check/explore/explain.h"

#include "check/explore/model.h"
#include "check/names.h"
#include "check/report.h"
#include "check/trace.h"
#include "check/waits.h"
#include "dev/console.h"
#include "dev/power.h"
#include "proc/job.h"
#include "proc/object.h"

#define RACES_SHOWN 32

/* There is one shown run in a boot, so none of this is ever reset. */
static struct race races[RACES_SHOWN];
static uint32_t race_count;
static struct event *exit_event;
static bool failure_is_marked;

__attribute__((noinline)) void explore_failed(void)
{
    __asm__ volatile("");
}

struct event *explain_note(const struct actor *actor, struct event event)
{
    if (!run.is_shown)
        return NULL;
    event.thread = actor != NULL ? (uint16_t)actor->number : EVENT_NOBODY;
    event.step = run.steps;
    event.time = explain_time(run.now);
    return trace_add(&event);
}

static bool step_names_memory(const struct step *step)
{
    return !(step->flags & FLAG_HANDLE) &&
           (kind_is_access(step->kind) || (step->kind >= EVENT_LOCK && step->kind <= EVENT_ONCE) ||
            step->kind == EVENT_INIT || step->kind == EVENT_DESTROY);
}

static struct event step_event(const struct step *step)
{
    return (struct event){.kind = step->is_resumed ? EVENT_RESUME : step->kind,
                          .flags = step->flags,
                          .pc = step->pc,
                          .object = step->object,
                          .other = step->other,
                          .value = step->value,
                          .before = step->value};
}

struct event *explain_step(const struct actor *actor, uint32_t flags)
{
    if (!run.is_shown)
        return NULL;
    struct event event = step_event(&actor->step);

    if (!actor->step.is_resumed && step_names_memory(&actor->step)) {
        sleeplock_acquire(&process_lock);
        trace_name_address(event.object);
        if (event.kind == EVENT_COND_WAIT)
            trace_name_address(event.other);
        sleeplock_release(&process_lock);
    }
    event.flags |= flags;

    struct event *recorded = explain_note(actor, event);

    if (event.kind == EVENT_EXIT)
        exit_event = recorded;
    return recorded;
}

/* The step was taken before the status was known. */
void explain_exit_status(uint32_t status)
{
    if (exit_event != NULL && exit_event->kind == EVENT_EXIT)
        exit_event->value = status;
}

void explain_race(const struct race *race)
{
    for (uint32_t i = 0; i < race_count; i++)
        if ((races[i].earlier.pc == race->earlier.pc && races[i].later.pc == race->later.pc) ||
            (races[i].earlier.pc == race->later.pc && races[i].later.pc == race->earlier.pc))
            return;
    if (race_count == RACES_SHOWN)
        return;
    races[race_count++] = *race;
    sleeplock_acquire(&process_lock);
    trace_send_named(LINK_RACE, race, sizeof(*race), race->address);
    sleeplock_release(&process_lock);
}

static void print_object(struct process *process, uint32_t object, bool is_handle, enum address_kind kind)
{
    if (!is_handle) {
        print_variable(process, object, kind);
        return;
    }
    list_for_each (candidate, &objects, struct object, link) {
        if (candidate->handle == (int)object) {
            report_printf("%s", candidate->name);
            return;
        }
    }
    report_printf("handle %u", object);
}

static enum address_kind kind_used_by(enum event_kind kind, uint32_t flags)
{
    if (kind == EVENT_RW_UNLOCK || kind == EVENT_READ_LOCK || kind == EVENT_WRITE_LOCK)
        return ADDRESS_RWLOCK_WRITE;
    if (kind == EVENT_SEM_WAIT || kind == EVENT_SEM_VALUE)
        return ADDRESS_SEMAPHORE;
    if (kind == EVENT_UNLOCK || kind == EVENT_LOCK || kind == EVENT_COND_WAIT)
        return flags & FLAG_SPINLOCK ? ADDRESS_SPINLOCK : ADDRESS_MUTEX;
    return ADDRESS_KINDS;
}

void explain_misuse(struct actor *actor, const struct step *call, const char *deed, const struct actor *other)
{
    const struct task *task = actor->thread->task;
    bool is_wait = call->kind == EVENT_COND_WAIT;

    run_end(VERDICT_MISUSE, actor, call->pc);
    if (!run.is_shown)
        return;
    sleeplock_acquire(&process_lock);
    report_printf("misuse: ");
    print_task(task);
    report_printf(" %s ", deed);
    print_object(task->process, is_wait ? call->other : call->object, call->flags & FLAG_HANDLE,
                 kind_used_by(call->kind, call->flags));
    print_site(task->process, call->pc);
    report_printf("\n");
    if (other != NULL) {
        bool is_owner = model_at(is_wait ? call->footprint.second : call->footprint.place)->owner == other;

        report_printf("  ");
        print_tid(task->process, task->identity.tid - (int)actor->number + (int)other->number);
        report_printf(is_owner ? " holds it\n" : " waits for it\n");
    }
    sleeplock_release(&process_lock);
    explain_failure();
}

void explain_refusal(const char *reason)
{
    if (!run.is_over)
        console_printf(LINK_REPORT, "refused: %s\n", reason);
    run_end(VERDICT_REFUSED, NULL, 0);
}

void explain_failure(void)
{
    if (!run.is_shown || failure_is_marked)
        return;
    failure_is_marked = true;
    if (run.verdict != VERDICT_RACE)
        explain_note(actor_numbered(run.failed_thread),
                     (struct event){.kind = EVENT_FAILURE, .pc = run.failed_pc, .value = run.verdict});
    trace_stop();
    explore_failed();
}

static void print_spun_on(const struct task *waiter)
{
    const struct trail_step *awaited = spin_awaited(&waiter->thread->actor->spin);

    if (awaited->kind == EVENT_JOIN)
        report_printf("a thread");
    else
        print_object(waiter->process, awaited->object, awaited->place >> 32 == SPACE_HANDLE,
                     kind_used_by(awaited->kind, 0));
}

/* To the kernel's reports a thread that waits for its turn would seem to be asleep. */
static void waits_describe(void)
{
    static const struct wait_kind ready = {.before = "is ready to run"};
    static const struct wait_kind spinning = {.before = "spins on ", .print_object = print_spun_on};

    for (uint32_t i = 0; i < run.live_count; i++) {
        const struct actor *actor = run.live[i];

        if (actor_can_move(actor) && spin_awaited(&actor->spin) != NULL)
            actor->thread->task->wait = (struct wait){.kind = &spinning};
        else if (actor->state == ACTOR_READY)
            actor->thread->task->wait = (struct wait){.kind = &ready};
    }
}

static enum pending pending_of(const struct actor *actor)
{
    if (actor->state == ACTOR_ASLEEP)
        return actor->deadline != 0 ? PENDING_TIMER : PENDING_ASLEEP;
    if (spin_is_stuck(&actor->spin))
        return PENDING_SPINNING;
    return model_would_block(actor) ? PENDING_WOULD_BLOCK : PENDING_READY;
}

static void pending_record(const struct actor *actor)
{
    struct event event = step_event(&actor->step);

    event.value = event.kind;
    event.kind = EVENT_PENDING;
    event.before = pending_of(actor);
    event.flags |= actor_may_wake_spuriously(actor) ? FLAG_SPURIOUS : 0;
    explain_note(actor, event);
}

void explain_ending(int job)
{
    if (run.verdict == VERDICT_DEADLOCK)
        run.status = STATUS_DEADLOCK;
    if (!run.is_shown)
        return;
    if (!failure_is_marked)
        trace_trim(run.steps);
    for (uint32_t i = 0; i < run.live_count && run.verdict == VERDICT_PAUSED; i++)
        pending_record(run.live[i]);
    waits_describe();
    sleeplock_acquire(&process_lock);
    if (run.verdict != VERDICT_PAUSED)
        job_rescue_output(job);
    if (run.verdict == VERDICT_DEADLOCK && run.is_stranded) {
        report_printf("deadlock: threads wait for locks whose holders are blocked; the rest only idle or exit\n");
        report_threads(job);
    } else if (run.verdict == VERDICT_DEADLOCK) {
        report_deadlock(job);
    }
    if (run.verdict == VERDICT_LIVELOCK) {
        report_printf("livelock: every thread that can run spins, and none is left to change what it waits for\n");
        report_threads(job);
    }
    sleeplock_release(&process_lock);
    if (run.verdict != VERDICT_OK && run.verdict < VERDICT_PAUSED)
        explain_failure();
    trace_stop();
}
