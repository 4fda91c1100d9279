/* Finds that a job is stuck, looks for the cycle, and puts it into words. */
#include "check/waits.h"

#include "check/names.h"
#include "check/report.h"
#include "sched/scheduler.h"

enum { THREADS_SHOWN = 40, HOLDS_SHOWN = 8, FRAMES_SHOWN = 6, ANY_JOB = -1 };

#define for_each_task(item, of_job)                                                                                    \
    list_for_each (item##_process, &processes, struct process, link)                                                   \
        if ((of_job) == ANY_JOB || item##_process->job == (of_job))                                                    \
            list_for_each (item, &item##_process->tasks, struct task, link)

/* The scope of the widest wait, or WAIT_OUTSIDE as soon as anything can still move. Needs scheduler_lock. */
static enum wait_scope widest_wait(int job)
{
    enum wait_scope widest = WAIT_WITHIN_JOB;
    list_for_each (process, &processes, struct process, link) {
        if ((job != ANY_JOB && process->job != job) || process->is_zombie)
            continue;
        if (process->is_ending)
            return WAIT_OUTSIDE;
        list_for_each (task, &process->tasks, struct task, link) {
            const struct thread *thread = task->thread;
            if (thread->state != THREAD_BLOCKED || thread->deadline < NO_DEADLINE || task->wait.kind == NULL ||
                thread->waiting_on == &process_lock.waiters)
                return WAIT_OUTSIDE;
            widest = MAX(widest, task->wait.kind->scope);
        }
        if (signal_is_expected(process))
            return WAIT_OUTSIDE;
    }
    return widest;
}

bool job_is_deadlocked(int job)
{
    spinlock_acquire(&scheduler_lock);
    enum wait_scope scope = widest_wait(job);
    if (scope == WAIT_ACROSS_JOBS)
        scope = widest_wait(ANY_JOB);
    spinlock_release(&scheduler_lock);
    return scope != WAIT_OUTSIDE;
}

void tasks_observe(void)
{
    for_each_task (task, ANY_JOB) {
        /* A thread changes its wait only while it runs. */
        spinlock_acquire(&scheduler_lock);
        const struct thread *thread = task->thread;
        task->seen = (struct observation){.is_ready = thread->state == THREAD_READY};
        bool is_held_up = thread->waiting_on == &process_lock.waiters || thread->waiting_on == &paused_tasks;
        if (thread->state == THREAD_BLOCKED && !is_held_up) {
            task->seen.wait = task->wait;
            task->seen.queue = thread->waiting_on;
            task->seen.has_deadline = thread->deadline < NO_DEADLINE;
        }
        spinlock_release(&scheduler_lock);
        if (task->seen.wait.holder != 0)
            process_read(task->process, &task->seen.holder, task->seen.wait.holder, sizeof task->seen.holder);
    }
}

static bool is_kept_waiting_by(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    const struct wait_kind *kind = waiter->seen.wait.kind;
    *site = waiter->seen.holder.site;
    if (kind == NULL)
        return false;
    return waiter->seen.holder.tid == holder->identity.tid ||
           (kind->is_held_by != NULL && kind->is_held_by(waiter, holder, site));
}

static struct task *find_holder(const struct task *waiter)
{
    uintptr_t site;
    const struct wait_kind *kind = waiter->seen.wait.kind;
    if (kind == NULL || kind->is_held_by == NULL)
        return waiter->seen.holder.tid == 0 ? NULL : task_find(waiter->seen.holder.tid);
    for_each_task (holder, ANY_JOB)
        if (is_kept_waiting_by(waiter, holder, &site))
            return holder;
    return NULL;
}

/* Follows each thread to the one that it waits for. A walk that meets its own trail has found a cycle. */
static struct task *find_cycle(int job)
{
    for_each_task (start, job) {
        struct task *task = start;
        for (; task != NULL && task->seen.walk == NULL; task = task->seen.waits_for) {
            task->seen.walk = start;
            task->seen.waits_for = find_holder(task);
        }
        if (task != NULL && task->seen.walk == start)
            return task;
    }
    return NULL;
}

/* Only what somebody waits for: the rest is beside the point. Returns how many it printed. */
static int print_holds(const struct task *holder)
{
    const void *shown[HOLDS_SHOWN];
    int count = 0;
    for_each_task (waiter, ANY_JOB) {
        uintptr_t site;
        const struct wait_kind *kind = waiter->seen.wait.kind;
        if (count == HOLDS_SHOWN || kind == NULL || !kind->can_be_held || !is_kept_waiting_by(waiter, holder, &site))
            continue;
        shown[count] = (const void *)waiter->seen.wait.object;
        int first = 0;
        while (shown[first] != shown[count])
            first++;
        if (first < count)
            continue;
        report_printf(count++ == 0 ? "holds " : ", ");
        kind->print_object(waiter);
        print_site(holder->process, site);
    }
    return count;
}

void print_activity(struct task *task)
{
    const struct observation *seen = &task->seen;
    print_task(task);
    report_printf(" ");
    if (print_holds(task) > 0)
        report_printf(" and ");
    if (seen->wait.kind != NULL) {
        report_printf("%s", seen->wait.kind->before);
        if (seen->wait.kind->print_object != NULL)
            seen->wait.kind->print_object(task);
        report_printf("%s", seen->wait.kind->after != NULL ? seen->wait.kind->after : "");
    } else if (seen->queue != NULL) {
        report_printf(seen->has_deadline ? "sleeps" : "waits in the kernel");
    } else {
        report_printf(seen->is_ready ? "is ready to run" : "is running");
    }
    print_site(task->process, task_call_site(task));
    if (seen->holder.tid != 0 && task_find(seen->holder.tid) == NULL && seen->wait.kind->can_be_held) {
        report_printf(", taken");
        print_site(task->process, seen->holder.site);
        report_printf(" by ");
        print_tid(task->process, seen->holder.tid);
    }
    report_printf("\n");
}

/* Counts every thread once, and prints the first few. */
static void print_thread_line(struct task *task, int *count, int frames)
{
    if (task->seen.was_printed)
        return;
    task->seen.was_printed = true;
    if (++*count > THREADS_SHOWN)
        return;
    report_printf("  ");
    print_activity(task);
    print_backtrace(task, "      ", frames);
}

static void print_threads(int job, struct task *cycle, int frames)
{
    int count = 0;
    for (struct task *task = cycle; task != NULL && !task->seen.was_printed; task = task->seen.waits_for)
        print_thread_line(task, &count, frames);
    for_each_task (task, job)
        print_thread_line(task, &count, frames);
    if (count > THREADS_SHOWN)
        report_printf("  and %d more threads\n", count - THREADS_SHOWN);
}

void report_deadlock(int job)
{
    tasks_observe();
    struct task *cycle = find_cycle(job);
    int length = 1;
    for (const struct task *task = cycle; task != NULL && task->seen.waits_for != cycle; task = task->seen.waits_for)
        length++;
    if (cycle == NULL)
        report_printf("deadlock: every thread is asleep, and none is left to wake another\n");
    else if (length == 1)
        report_printf("deadlock: a thread waits for itself\n");
    else
        report_printf("deadlock: %d threads wait for each other\n", length);
    print_threads(job, cycle, 0);
}

void report_activity(int job)
{
    tasks_observe();
    print_threads(job, find_cycle(job), FRAMES_SHOWN);
}

void report_threads(int job)
{
    tasks_observe();
    print_threads(job, NULL, 0);
}
