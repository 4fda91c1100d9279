/* Stands between the program and its system calls: makes steps of them, and hides all that could differ between runs.
 */
#include "check/explore/watcher.h"

#include "abi/signal.h"
#include "check/call.h"
#include "check/explore/explain.h"
#include "check/explore/memory.h"
#include "check/explore/model.h"
#include "check/explore/output.h"
#include "check/explore/race.h"
#include "check/explore/take.h"
#include "check/explore/turn.h"
#include "check/names.h"
#include "check/trace.h"
#include "dev/clock.h"
#include "dev/power.h"
#include "proc/fault.h"
#include "sched/scheduler.h"

#define WALL_START (1700000000 * SECOND)

enum { READS_PER_DOUBLING = 32, MOST_DOUBLINGS = 14 };
enum { STDOUT = 1, OPCODE_INT = 0xCD, OPCODE_LOAD_EDX = 0xBA, INT_SIZE = 2, LOAD_AND_SYSENTER_SIZE = 7 };

/* Reading the clock moves it, faster and faster, so that a program that waits by watching it is soon done. */
static int clock_read(struct actor *actor, enum clock_kind kind, uintptr_t pointer)
{
    run.now += MICROSECOND << MIN(run.clock_reads / READS_PER_DOUBLING, MOST_DOUBLINGS);
    run.clock_reads++;

    uint64_t elapsed = run.now - RUN_START_TIME;
    uint64_t time = kind == CLOCK_KIND_WALL ? WALL_START + elapsed : kind == CLOCK_KIND_MONOTONIC ? run.now : elapsed;

    run.work++;
    actor->clock_reads++;
    if (++run.hidden_steps > 2 * run.step_limit && run.steps >= run.given_steps) {
        run_cut_off();
        turn_give_up(actor);
    }
    return kind <= CLOCK_KIND_THREAD ? user_write(pointer, &time, sizeof(time)) : -EINVAL;
}

/* A loop that looks at the clock may be about to give up. A sleep only reads it to work out its deadline. */
static void clock_reads_judge(struct actor *actor, enum event_kind next)
{
    if (actor->clock_reads > (next == EVENT_SLEEP ? 1 : 0))
        spin_note_progress(actor);
    else
        run.clock_reads -= actor->clock_reads;
    actor->clock_reads = 0;
}

/* Makes the thread repeat the system call, after the handler that runs on its way out of the kernel. */
static int syscall_restart(struct trap_frame *frame)
{
    if (memory_value(frame->eip - LOAD_AND_SYSENTER_SIZE, 1) == OPCODE_LOAD_EDX && frame->edx == frame->eip)
        frame->eip -= LOAD_AND_SYSENTER_SIZE;
    else if (memory_value(frame->eip - INT_SIZE, 1) == OPCODE_INT)
        frame->eip -= INT_SIZE;
    else
        return -EINTR;
    return (int)frame->eax;
}

static int watch_call_handle(struct actor *actor, struct trap_frame *frame)
{
    struct watch_call call;

    if (!call_read(&call, frame->ebx))
        return -EINVAL;
    if (call.kind == EVENT_DONE) {
        bool was_spurious = actor->woke_spuriously && call_done_error(&call) == ETIMEDOUT;

        actor->woke_spuriously = false;
        call.result -= was_spurious ? ETIMEDOUT : 0;
        take_call_done(actor, &call);
        return was_spurious ? WATCH_SPURIOUS : 0;
    }
    if (call.kind == EVENT_ALLOCATE || call.kind == EVENT_FENCE) {
        take_note(actor, &call);
        return WATCH_CONTROLLED;
    }
    clock_reads_judge(actor, call.kind);
    return take_step(actor, &call) == TAKING_INTERRUPTED ? syscall_restart(frame) : WATCH_CONTROLLED;
}

/* The calls that are not steps. */
static int quiet_call_perform(struct actor *actor, struct trap_frame *frame, syscall_performer *perform)
{
    struct event creation;
    struct map_request request;
    int result;

    switch (frame->eax) {
    case SYS_CLOCK:
        return clock_read(actor, frame->ebx, frame->esi);
    case SYS_QUERY:
        if (frame->ebx == QUERY_FREE_PAGES || frame->ebx == QUERY_KERNEL_BLOCKS)
            return frame->ebx == QUERY_FREE_PAGES ? (int)page_total_count() / 2 : 0;
        return perform(frame);
    case SYS_QUANTUM:
        return DEFAULT_QUANTUM;
    case SYS_ISATTY:
        /* Output is then written line by line, so each line is shown at the step that printed it. */
        if (descriptor_is_console(&current_process()->descriptors, (int)frame->ebx))
            return frame->ebx == STDOUT ? 1 : -ENOTTY;
        return perform(frame);
    case SYS_MMAP:
        result = perform(frame);
        if ((uint32_t)result < USER_END && memory_read(&request, frame->ebx, sizeof(request)))
            race_forget(PLACE(SPACE_PROCESS + actor->process, (uint32_t)result), request.length);
        return result;
    case SYS_OBJECT_CREATE:
        result = perform(frame);
        if (run.is_shown && trace_new_object(&creation, frame, result))
            explain_note(actor, creation);
        return result;
    case SYS_EXEC:
        explain_refusal("it calls exec, and the other program would not be watched");
        turn_give_up(actor);
        return -ENOSYS;
    default:
        return perform(frame);
    }
}

/* Some functions of the library are one step however many system calls they make. */
static bool call_is_part_of_step(const struct actor *actor, const struct watch_call *call)
{
    const struct step *step = &actor->step;

    if (call->kind == EVENT_EXIT)
        return step->kind == EVENT_EXIT;
    return call->kind == EVENT_SYSCALL && call->other != SYS_SIGNAL_RETURN && step->pc == call->pc &&
           (step->kind == EVENT_LIBRARY || step->kind == EVENT_CANCEL) && step->footprint.is_global;
}

static void exit_judge(struct actor *actor, uint32_t status)
{
    explain_exit_status(status);
    if (actor->process != 0 || status == 0)
        return;
    run.status = status;
    run_end(VERDICT_EXIT, actor, actor->step.pc);
    turn_give_up(actor);
}

static int step_call_perform(struct actor *actor, struct watch_call *call, struct trap_frame *frame,
                             syscall_performer *perform)
{
    bool is_step = !call_is_part_of_step(actor, call);

    if (frame->eax == SYS_ALARM) {
        explain_refusal("it calls setitimer or ualarm; of the timers that send signals only alarm is followed");
        turn_give_up(actor);
        return -ENOSYS;
    }
    clock_reads_judge(actor, call->kind);

    enum taking taking = is_step ? take_step(actor, call) : TAKING_GRANTED;

    if (taking != TAKING_GRANTED)
        return taking == TAKING_INTERRUPTED ? syscall_restart(frame) : -EINTR;
    if (call->kind == EVENT_EXIT)
        exit_judge(actor, call->value & 0xFF);
    /* Whatever passes through files, pipes, signals or processes is taken to order the two sides. */
    if (call->kind == EVENT_SYSCALL)
        model_release(actor, PLACE_SYSTEM);

    int result = call->kind == EVENT_YIELD ? 0 : perform(frame);

    if (actor->was_woken)
        take_rest(actor);
    if (current_task()->is_doomed)
        return result;
    if (call->kind == EVENT_SYSCALL)
        model_acquire(actor, PLACE_SYSTEM);
    actor->woke_spuriously = false;
    call_complete(call, result);
    if (is_step)
        take_call_done(actor, call);
    return result;
}

static int on_syscall(struct trap_frame *frame, syscall_performer *perform)
{
    struct actor *actor = current_thread()->actor;
    struct watch_call call;

    bare_loop_forget();
    take_finish_access(actor);
    if (frame->eax == SYS_WATCH)
        return watch_call_handle(actor, frame);
    if (call_describe(&call, frame))
        return step_call_perform(actor, &call, frame, perform);

    bool wants_memory = frame->eax == SYS_BRK || frame->eax == SYS_MMAP || frame->eax == SYS_THREAD_CREATE;
    int result = quiet_call_perform(actor, frame, perform);

    /* A `while (1)` that fills the machine has gone as far as it can be followed. */
    if (wants_memory && (result == -ENOMEM || result == -EAGAIN) && run_is_long()) {
        run_cut_off();
        turn_give_up(actor);
    }
    if (actor->was_woken)
        take_rest(actor);
    if (current_thread()->is_interrupted)
        model_acquire(actor, PLACE_SYSTEM);
    return result;
}

static void on_task_begins(void)
{
    struct actor *actor = current_thread()->actor;
    const struct task *task = current_task();

    if (actor == NULL) {
        turn_run_out_of_room();
        task_exit(0);
    }
    if (actor->number == 0)
        take_reset();
    take_step(actor,
              &(struct watch_call){.kind = EVENT_START,
                                   .pc = actor->process != 0 && task->identity.number == 0 ? task_call_site(task)
                                                                                           : task->identity.routine});
}

static void on_failure(int signal)
{
    struct actor *actor = current_thread()->actor;

    if (run.is_over)
        return;
    take_finish_access(actor);
    run.status = STATUS_SIGNAL_BASE + (uint32_t)signal;
    run_end(signal == SIGABRT ? VERDICT_ASSERTION : VERDICT_CRASH, actor, task_call_site(current_task()));
    explain_failure();
}

const struct watcher schedule_watcher = {.scheduler = turn_on_scheduler,
                                         .syscall = on_syscall,
                                         .program_fails = on_failure,
                                         .output = output_write,
                                         .input = output_read_input,
                                         .task_begins = on_task_begins,
                                         .program_ticks = bare_loop_on_tick};
