/* The watcher of a plain run: it changes nothing, and writes down what happens. */
#include "check/call.h"
#include "check/names.h"
#include "check/trace.h"
#include "dev/clock.h"
#include "dev/power.h"
#include "proc/fault.h"
#include "proc/monitor.h"

static void record(const struct thread *thread, struct event event)
{
    event.thread = (uint16_t)(thread->watched_number - 1);
    event.cpu = (uint8_t)current_cpu()->index;
    event.time = clock_now();
    trace_add(&event);
}

static void thread_becomes_ready(struct thread *thread)
{
    const struct thread *waker = current_cpu()->is_in_handler ? NULL : current_thread();
    if (thread->task == NULL)
        return;
    if (thread->state == THREAD_NEW) {
        struct event event = trace_new_thread(thread->task);
        thread->watched_number = event.thread == EVENT_NOBODY ? 0 : event.thread + 1u;
        record(thread, event);
    } else if (thread->task->is_doomed && (waker == NULL || waker->task == NULL)) {
        /* The monitor is ending the program. The picture should show how it stood, not how it was cleared away. */
        trace_stop();
    } else if (!thread->task->is_doomed) {
        record(thread, (struct event){.kind = EVENT_WAKE,
                                      .flags = thread->wait_result == -ETIMEDOUT ? FLAG_TIMEOUT : 0,
                                      .other = waker != NULL && waker->watched_number != 0 ? waker->watched_number - 1
                                                                                           : EVENT_NOBODY});
    }
}

static void on_scheduler(enum scheduler_event event, struct thread *thread)
{
    const struct thread *leaver = current_thread();
    if (event == SCHEDULER_READY) {
        thread_becomes_ready(thread);
        return;
    }
    if (thread == leaver)
        return;
    if (leaver->watched_number != 0 && leaver->state == THREAD_BLOCKED)
        record(leaver,
               (struct event){.kind = EVENT_BLOCK, .value = leaver->deadline < NO_DEADLINE ? leaver->deadline : 0});
    else if (leaver->watched_number != 0)
        record(leaver, (struct event){.kind = leaver->state == THREAD_DEAD ? EVENT_END : EVENT_PREEMPT});
    if (thread->watched_number != 0)
        record(thread, (struct event){.kind = EVENT_RUN});
}

static void record_call(const struct watch_call *call)
{
    if (current_thread()->watched_number == 0)
        return;
    /* Waiting for the lock would itself be an event. The object's next call will do as well. */
    bool may_be_local = call->kind >= EVENT_LOCK && call->kind <= EVENT_ONCE && !(call->flags & FLAG_HANDLE);
    if (may_be_local && call->object >= current_process()->heap_end && sleeplock_try_acquire(&process_lock)) {
        trace_name_address(call->object);
        sleeplock_release(&process_lock);
    }
    record(current_thread(), call_event(call));
}

static int on_syscall(struct trap_frame *frame, syscall_performer *perform)
{
    struct watch_call call;
    struct event creation;
    if (frame->eax == SYS_WATCH) {
        /* The exit is recorded when it comes, with its status. */
        if (call_read(&call, frame->ebx) && call.kind != EVENT_EXIT && call.kind > EVENT_FREE &&
            call.kind != EVENT_FENCE)
            record_call(&call);
        return 0;
    }
    bool is_event = call_describe(&call, frame), is_creation = frame->eax == SYS_OBJECT_CREATE;
    if (is_event)
        record_call(&call);
    int result = perform(frame);
    if (is_event && !current_task()->is_doomed) {
        call_complete(&call, result);
        record_call(&call);
    }
    if (is_creation && trace_new_object(&creation, frame, result))
        record(current_thread(), creation);
    return result;
}

static void on_failure(int signal)
{
    record(current_thread(), (struct event){.kind = EVENT_FAILURE,
                                            .pc = task_call_site(current_task()),
                                            .value = signal == SIGABRT ? VERDICT_ASSERTION : VERDICT_CRASH});
    if (process_number_of(current_process()) == 0)
        trace_stop();
}

static bool on_output(enum link_type type, const void *bytes, size_t length)
{
    if ((type == LINK_STDOUT || type == LINK_STDERR) && current_thread()->watched_number != 0)
        record(current_thread(),
               (struct event){.kind = EVENT_OUTPUT, .object = type == LINK_STDOUT ? 1 : 2, .other = length});
    return !trace_catches(type, bytes, length);
}

int trace_run(const char *name, uint32_t limit)
{
    static const struct watcher recorder = {
        .scheduler = on_scheduler, .syscall = on_syscall, .program_fails = on_failure, .output = on_output};
    trace_start(limit);
    watcher = &recorder;
    int status = monitor_run(name);
    trace_send();
    return status;
}
