/* Prints what is in the kernel now. */
#include "check/listing.h"

#include "base/string.h"
#include "check/names.h"
#include "check/order.h"
#include "check/report.h"
#include "check/waits.h"
#include "fs/file_waits.h"
#include "proc/object.h"
#include "sched/scheduler.h"

enum { LINE_WIDTH = 78, KERNEL_THREADS_SHOWN = 32 };

static void list_programs(void)
{
    size_t column = 0;
    for (const struct module *module = boot.modules; module < boot.modules + boot.module_count; module++) {
        if (module->kind != MODULE_PROGRAM)
            continue;
        if (column > 0 && column + strlen(module->name) > LINE_WIDTH) {
            report_printf("\n");
            column = 0;
        }
        report_printf(column == 0 ? "%s" : "  %s", module->name);
        column += strlen(module->name) + 2;
    }
    report_printf("\n");
}

static void list_kernel_threads(void)
{
    static const char *const states[] = {"new", "ready", "running", "blocked", "dead"};
    struct {
        const char *name;
        int priority;
        enum thread_state state;
    } rows[KERNEL_THREADS_SHOWN];
    int count = 0;

    /* Printing may sleep, so copy first. */
    spinlock_acquire(&scheduler_lock);
    list_for_each (thread, &all_threads, struct thread, all_link)
        if (thread->task == NULL && count < KERNEL_THREADS_SHOWN)
            rows[count++] = (typeof(*rows)){thread->name, thread->priority, thread->state};
    spinlock_release(&scheduler_lock);
    for (int i = 0; i < count; i++)
        report_printf("%5s %5s %8d  %-14s %s is %s\n", "-", "-", rows[i].priority, "(kernel)", rows[i].name,
                      states[rows[i].state]);
}

static void list_threads(void)
{
    report_printf("%5s %5s %8s  %-14s %s\n", "PID", "TID", "PRIORITY", "PROGRAM", "THREAD");
    list_kernel_threads();
    list_for_each (process, &processes, struct process, link) {
        list_for_each (task, &process->tasks, struct task, link) {
            report_printf("%5d %5d %8d  %-14s ", process->pid, task->identity.tid, task->thread->priority,
                          process->program->name);
            print_activity(task);
        }
    }
}

static void print_users(const struct object *object, bool wants_holders)
{
    int count = 0;
    list_for_each (process, &processes, struct process, link) {
        list_for_each (task, &process->tasks, struct task, link) {
            const struct hold *hold = object_hold(task, object);
            if (wants_holders ? hold == NULL : object_awaited(task) != object)
                continue;
            report_printf(count++ > 0 ? ", " : wants_holders ? "    held by " : "    waiters: ");
            print_task(task);
            print_site(process, wants_holders ? hold->site : task_call_site(task));
        }
    }
    if (count > 0)
        report_printf("\n");
}

static void list_locks(void)
{
    report_printf("Programs' kernel objects:%s\n", list_is_empty(&objects) ? " none" : "");
    list_for_each (object, &objects, struct object, link) {
        report_printf("  %s \"%s\"", object_kind_name(object->kind), object->name);
        if (object->kind == OBJECT_SEMAPHORE)
            report_printf(", value %d", semaphore_value(&object->semaphore));
        report_printf(", contention %u\n", object_contentions(object));
        print_users(object, true);
        print_users(object, false);
    }
    file_locks_list();

    int count = 0;
    list_for_each (process, &processes, struct process, link) {
        list_for_each (task, &process->tasks, struct task, link) {
            if (task->seen.wait.kind == NULL || task->seen.wait.kind->print_object == NULL ||
                task->seen.wait.kind == &file_lock_wait || object_awaited(task) != NULL)
                continue;
            report_printf(count++ == 0 ? "Other waits:\n  %s: " : "  %s: ", process->program->name);
            print_activity(task);
        }
    }

    report_printf("The kernel's own locks, by name:\n");
    for (const struct order_class *named = order_classes + 1; named->name != NULL; named++)
        report_printf("  %-28s contention %u\n", named->name, named->contentions);
}

int listing_show(enum listing listing)
{
    static void (*const lists[])(void) = {
        [LISTING_PROGRAMS] = list_programs, [LISTING_THREADS] = list_threads, [LISTING_LOCKS] = list_locks};
    if (listing >= COUNT_OF(lists))
        return -EINVAL;
    bool stops_programs = current_process()->is_shell; /* or the lines would come from different moments */
    sleeplock_acquire(&process_lock);
    if (stops_programs)
        tasks_pause();
    tasks_observe();
    report_stream = LINK_LISTING;
    lists[listing]();
    report_stream = LINK_REPORT;
    if (stops_programs)
        tasks_unpause();
    sleeplock_release(&process_lock);
    return 0;
}
