/* Looks over the jobs forty times a second. */
#include "proc/monitor.h"

#include "base/string.h"
#include "check/panic.h"
#include "check/report.h"
#include "check/waits.h"
#include "dev/clock.h"
#include "dev/input.h"
#include "dev/power.h"
#include "mm/stack.h"
#include "proc/alarm.h"
#include "proc/job.h"
#include "proc/object.h"
#include "proc/pause.h"
#include "sched/scheduler.h"

#define PATROL_INTERVAL (25 * MILLISECOND)

enum { STILL_RUNNING = -1 };

static volatile bool is_on_duty;

/* The monitor outranks every program, but may need a lock whose holder is kept off the CPU by busier threads. */
void monitor_tick(void)
{
    if (is_on_duty && input_stop_is_requested())
        tasks_are_paused = true;
}

static bool is_live(const struct process *process)
{
    return !process->is_ending && !process->is_shell;
}

static void end_deadlocked_jobs(void)
{
    int checked = NO_JOB;
    list_for_each (process, &processes, struct process, link) {
        if (!is_live(process) || process->job == checked)
            continue;
        checked = process->job;
        if (job_is_deadlocked(process->job)) {
            job_rescue_output(process->job);
            report_deadlock(process->job);
            job_end(process->job, ENDED_BY_EXIT(STATUS_DEADLOCK));
        }
    }
}

static void hurry_doomed_tasks(void)
{
    list_for_each (process, &processes, struct process, link)
        if (process->has_doomed)
            list_for_each (task, &process->tasks, struct task, link)
                if (task->is_doomed)
                    object_condvar_abandon(task);
}

static bool is_addressed(const struct process *process, int only)
{
    return is_live(process) && (only == NO_JOB || process->job == only);
}

/* Programs that are ready for SIGINT get one chance to end by themselves. Returns whether this was it. */
static bool offer_interrupt(int only)
{
    bool is_wanted = false;
    list_for_each (process, &processes, struct process, link) {
        if (is_addressed(process, only) && process->signals.has_had_ctrl_c)
            return false;
        is_wanted |= is_addressed(process, only) && !signal_would_end(process, SIGINT);
    }
    list_for_each (process, &processes, struct process, link) {
        if (is_wanted && is_addressed(process, only)) {
            process->signals.has_had_ctrl_c = true;
            signal_send(process, SIGINT, (struct signal_details){.code = SI_KERNEL});
        }
    }
    return is_wanted;
}

/* Ctrl-C ends the foreground job or, if there is none, all the others. A timeout ends them all. */
static void stop_jobs(enum stop_request request)
{
    int only = NO_JOB;
    list_for_each (process, &processes, struct process, link)
        if (request == STOP_INTERRUPT && is_live(process) && process->job == foreground_job)
            only = foreground_job;
    if (request == STOP_INTERRUPT && offer_interrupt(only))
        return;

    tasks_pause();
    list_for_each (process, &processes, struct process, link) {
        if (!is_addressed(process, only))
            continue;
        job_rescue_output(process->job);
        report_printf("%s: this is what each thread of %s was doing\n",
                      request == STOP_TIMEOUT ? "timeout" : "interrupted", process->program->name);
        report_activity(process->job);
        job_end(process->job, ENDED_BY_SIGNAL(SIGINT));
    }
}

static struct strings strings_in(const char *module_name)
{
    const struct module *module = module_find(MODULE_DATA, module_name);
    if (module != NULL && module->size > 0 && module->start[module->size - 1] != '\0')
        refuse("the module data=%s must end in a NUL byte", module_name);
    return module != NULL ? (struct strings){module->start, module->size} : (struct strings){0};
}

struct process *monitor_start_first(const char *name, int *ending)
{
    const struct module *program = module_find(MODULE_PROGRAM, name);
    if (program == NULL)
        refuse("no program named %s was loaded as a module; `make run` loads them all", name);
    struct strings arguments = strings_in("args");
    if (arguments.size == 0)
        arguments = (struct strings){program->name, strlen(program->name) + 1};
    int pid = process_start(program, arguments, strings_in("env"), ending);
    if (pid < 0)
        refuse("cannot start %s: %s", name,
               pid == -ENOEXEC ? "it is not a static i386 ELF program that fits between 0x40000000 and the stack"
               : pid == -E2BIG ? "its arguments are longer than 128 KB"
                               : "there is too little memory");
    return process_find(pid);
}

int monitor_run(const char *name)
{
    bool is_shell = name == NULL;
    int ending = STILL_RUNNING;
    scheduler_set_priority(current_thread(), PRIORITY_MONITOR);
    sleeplock_acquire(&process_lock);
    is_on_duty = true;
    tasks_are_paused = is_shell; /* until it has its rights */
    struct process *first = monitor_start_first(is_shell ? "shell" : name, &ending);
    first->is_shell = first->space->is_vital = is_shell;
    if (is_shell)
        scheduler_set_priority(list_member(first->tasks.first, struct task, link)->thread, PRIORITY_SHELL);

    /* A program's children may outlive it, and their output still counts. The shell's background jobs do not. */
    while (is_shell ? ending == STILL_RUNNING : !list_is_empty(&processes)) {
        tasks_unpause();
        uint64_t next_alarm = alarms_ring();
        condvar_wait_until(&process_ended, &process_lock, MIN(next_alarm, clock_now() + PATROL_INTERVAL));
        enum stop_request request = input_take_stop_request();
        if (request != STOP_NONE)
            stop_jobs(request);
        if (request == STOP_TIMEOUT)
            return STATUS_TIMEOUT;
        hurry_doomed_tasks();
        end_deadlocked_jobs();
        stack_trim();
    }
    return ending_signal(ending) != 0 ? STATUS_SIGNAL_BASE + ending_signal(ending) : ending_status(ending);
}
