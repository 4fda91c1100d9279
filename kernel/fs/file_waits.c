/* Puts waits for pipes and file locks into words, and finds who could end them.
 *
 * What a waiter was seen to wait for may have been freed since. So nothing here follows wait.object: it is only
 * compared with things that are found under their own locks.
 */
#include "fs/file_waits.h"

#include "check/names.h"
#include "check/report.h"
#include "fs/name.h"

enum { LOCKS_SHOWN = 64 };

static bool is_first_task(const struct task *task)
{
    return task->process->tasks.first == &task->link;
}

static bool is_opposite_end(const struct file *file, uintptr_t side)
{
    const struct pipe *pipe = &file->node->pipe;
    return (side == (uintptr_t)&pipe->readers && file_can_write(file)) ||
           (side == (uintptr_t)&pipe->writers && file_can_read(file));
}

static bool has_opposite_end(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    *site = 0;
    return is_first_task(holder) &&
           descriptor_find(&holder->process->descriptors, is_opposite_end, waiter->seen.wait.object) >= 0;
}

/* The usual cause of a stuck pipe is an end that somebody forgot to close, so say where each one is. */
static void print_pipe(const struct task *waiter)
{
    const struct wait *wait = &waiter->seen.wait;
    int count = 0;
    char label[LABEL_SIZE];
    if (name_label(wait->detail, label))
        report_printf("the pipe %s", label);
    else
        report_printf("pipe %u", wait->detail);
    list_for_each (process, &processes, struct process, link) {
        int descriptor = descriptor_find(&process->descriptors, is_opposite_end, wait->object);
        if (descriptor < 0)
            continue;
        if (count++ == 0)
            report_printf(", whose %s end is still open", wait->kind == &pipe_read_wait ? "writing" : "reading");
        report_printf(count == 1 ? " as descriptor %d of " : " and %d of ", descriptor);
        report_printf(process == waiter->process ? "its own process" : "process %d", process->pid);
    }
}

const struct wait_kind
    pipe_read_wait = {WAIT_ACROSS_JOBS, "waits to read from ", NULL, print_pipe, false, has_opposite_end},
    pipe_write_wait = {WAIT_ACROSS_JOBS, "waits for room in ", NULL, print_pipe, false, has_opposite_end},
    pipe_open_wait = {WAIT_ACROSS_JOBS, "waits for somebody to open the other end of ", NULL, print_pipe, false, NULL};

static bool is_owner(const struct file *file, uintptr_t owner)
{
    return (uintptr_t)&file->flock_owner == owner;
}

static bool process_owns(struct process *process, const struct file_lock *lock)
{
    return lock->owner == &process->descriptors.record_owner ||
           descriptor_find(&process->descriptors, is_owner, (uintptr_t)lock->owner) >= 0;
}

/* Threads do not own file locks. The one that took a lock stands for its process, or else the first one does. */
static bool task_holds(const struct task *task, const struct file_lock *lock, uintptr_t *site)
{
    const struct task *taker = task_find(lock->tid);
    *site = task == taker && task->process->program == lock->program ? lock->site : 0;
    if (taker != NULL && taker->process == task->process ? task != taker : !is_first_task(task))
        return false;
    return process_owns(task->process, lock);
}

static void print_lock(const struct file_lock *lock)
{
    bool is_shared = lock->mode == LOCK_MODE_SHARED;
    if (lock->family == FAMILY_FLOCK)
        report_printf("the %s flock on ", is_shared ? "shared" : "exclusive");
    else if (lock->end == LOCK_END_OF_ALL)
        report_printf("the %s lock from byte %u to the end of ", is_shared ? "read" : "write", lock->start);
    else
        report_printf("the %s lock on bytes %u to %u of ", is_shared ? "read" : "write", lock->start, lock->end - 1);
    report_printf("%s", lock->node->label);
}

/* Needs lock_table_lock. NULL if it has gone. */
static const struct file_lock *obstacle_of(const struct task *waiter)
{
    list_for_each (lock, &held_locks, struct file_lock, link)
        if ((uintptr_t)lock == waiter->seen.wait.object)
            return lock;
    return NULL;
}

static void print_obstacle(const struct task *waiter)
{
    sleeplock_acquire(&lock_table_lock);
    const struct file_lock *lock = obstacle_of(waiter);
    if (lock != NULL)
        print_lock(lock);
    else
        report_printf("a file lock");
    sleeplock_release(&lock_table_lock);
}

static bool holds_obstacle(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    sleeplock_acquire(&lock_table_lock);
    const struct file_lock *lock = obstacle_of(waiter);
    /* Processes that only inherited a flock are beside the point for as long as the one that took it has it. */
    const struct task *taker = lock != NULL ? task_find(lock->tid) : NULL;
    bool is_eclipsed = taker != NULL && taker != holder && process_owns(taker->process, lock);
    bool is_held = lock != NULL && !is_eclipsed && task_holds(holder, lock, site);
    sleeplock_release(&lock_table_lock);
    return is_held;
}

const struct wait_kind file_lock_wait = {WAIT_ACROSS_JOBS, "waits for ", NULL, print_obstacle, true, holds_obstacle};

static void print_user(const struct task *task, uintptr_t site, const char *heading, int *count)
{
    report_printf("%s%s ", ++*count == 1 ? heading : ", ", task->process->program->name);
    print_task(task);
    print_site(task->process, site);
}

static void print_users(const struct file_lock *lock)
{
    int holders = 0, waiters = 0;
    uintptr_t site;
    list_for_each (process, &processes, struct process, link)
        list_for_each (task, &process->tasks, struct task, link)
            if (task_holds(task, lock, &site))
                print_user(task, site, "\n    held by ", &holders);
    list_for_each (request, &waiting_requests, struct file_lock, link) {
        const struct task *task = lock_is_in_way(lock, request) ? task_find(request->tid) : NULL;
        if (task != NULL)
            print_user(task, task_call_site(task), "\n    waiters: ", &waiters);
    }
}

void file_locks_list(void)
{
    int count = 0;
    sleeplock_acquire(&lock_table_lock);
    report_printf("File locks:%s\n", list_is_empty(&held_locks) ? " none" : "");
    list_for_each (lock, &held_locks, struct file_lock, link) {
        if (++count > LOCKS_SHOWN)
            continue;
        report_printf("  ");
        print_lock(lock);
        print_users(lock);
        report_printf("\n");
    }
    sleeplock_release(&lock_table_lock);
    if (count > LOCKS_SHOWN)
        report_printf("  and %d more\n", count - LOCKS_SHOWN);
}
