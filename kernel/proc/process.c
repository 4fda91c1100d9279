/* The life of a process: start, fork, exec, exit and wait. */
#include "proc/process.h"

#include "check/report.h"
#include "fs/semaphore_set.h"
#include "mm/heap.h"
#include "mm/user.h"
#include "proc/image.h"
#include "proc/object.h"
#include "sync/irqlock.h"

struct sleeplock process_lock = SLEEPLOCK_INIT("processes");
struct list processes;
struct condvar process_ended = CONDVAR_INIT("a process's end");

static struct process *process_create(const struct module *program)
{
    struct process *process = heap_alloc(sizeof *process);
    if (process == NULL)
        return NULL;
    process->program = program;
    process->parent_pid = NO_PARENT_PID;
    condvar_init(&process->changed, "a child's end");
    sleeplock_init(&process->memory_lock, "process memory");
    descriptors_init(&process->descriptors);
    handles_init(&process->handles);
    return process;
}

/* Closing and destroying take locks of their own and may sleep, so this runs without process_lock. */
static void release_belongings(struct process *process)
{
    sleeplock_release(&process_lock);
    descriptors_close_all(&process->descriptors);
    semaphore_sets_undo(process);
    handles_close_all(&process->handles);
    if (process->space != NULL)
        space_destroy(process->space);
    sleeplock_acquire(&process_lock);
    process->space = NULL;
}

/* Gives a process its first task and lets it run, or frees it. Needs process_lock. Returns its pid, or -EAGAIN. */
static int process_launch(struct process *process, const struct trap_frame *registers, bool is_whole)
{
    struct task *task = is_whole ? task_create(process, registers) : NULL;
    if (task == NULL) {
        release_belongings(process);
        heap_free(process);
        return -EAGAIN;
    }
    process->pid = task->identity.tid;
    process->job = process->parent == NULL || process->parent->is_shell ? process->pid : process->parent->job;
    list_append(&processes, &process->link);
    thread_start(task->thread);
    return process->pid;
}

static void adopt_image(struct process *process, const struct image *image)
{
    process->space = image->space;
    process->heap_start = process->heap_end = image->end;
    process->notes = process->library_start = process->library_end = 0;
}

int process_start(const struct module *program, struct strings arguments, struct strings environment, int *ending_out)
{
    struct image image;
    int result = image_load(&image, program, arguments, environment);
    if (result < 0)
        return result;
    struct process *process = process_create(program);
    if (process == NULL) {
        space_destroy(image.space);
        return -ENOMEM;
    }
    adopt_image(process, &image);
    process->ending_out = ending_out;
    struct trap_frame registers = task_first_registers(image.entry, image.stack);
    return process_launch(process, &registers, descriptors_open_console(&process->descriptors) == 0);
}

int process_fork(void)
{
    struct process *parent = current_process(), *child = process_create(parent->program);
    if (child == NULL)
        return -ENOMEM;
    sleeplock_acquire(&parent->memory_lock);
    child->space = space_copy(parent->space);
    child->heap_start = parent->heap_start;
    child->heap_end = parent->heap_end;
    sleeplock_release(&parent->memory_lock);
    child->notes = parent->notes;
    child->library_start = parent->library_start;
    child->library_end = parent->library_end;
    child->parent = parent;
    child->parent_pid = parent->pid;
    child->may_choose_job = parent->is_shell;
    descriptors_copy(&child->descriptors, &parent->descriptors);
    bool is_whole = child->space != NULL && handles_copy(&child->handles, &parent->handles) == 0;

    struct trap_frame registers = *task_frame(current_task());
    registers.eax = 0;
    sleeplock_acquire(&process_lock);
    /* A job that is being ended must not grow behind the back of whoever ends it. */
    int result = process_launch(child, &registers, is_whole && !current_task()->is_doomed);
    sleeplock_release(&process_lock);
    return result;
}

/* Needs process_lock. Returns false if the caller was doomed first. */
static bool become_only_task(struct process *process)
{
    struct task *self = current_task();
    if (self->is_doomed)
        return false;
    list_for_each (task, &process->tasks, struct task, link)
        if (task != self)
            task_doom(task);
    while (process->tasks.first != process->tasks.last)
        condvar_wait(&process->changed, &process_lock);
    process->has_doomed = self->is_doomed;
    return true;
}

int process_exec(const struct module *program, struct strings arguments, struct strings environment)
{
    struct process *process = current_process();
    struct task *task = current_task();
    struct image image;
    int result = image_load(&image, program, arguments, environment);
    if (result < 0)
        return result;

    object_release_all(); /* first, or a task that needs one of them could not exit */
    sleeplock_acquire(&process_lock);
    if (!become_only_task(process)) {
        sleeplock_release(&process_lock);
        space_destroy(image.space);
        return -EINTR;
    }
    struct address_space *old_space = process->space;
    adopt_image(process, &image);
    process->program = program;
    process->may_choose_job = false;
    process->tasks_created = 1;
    signal_reset_handlers(task);
    task->identity = (struct task_identity){.tid = process->pid};
    *task_frame(task) = task_first_registers(image.entry, image.stack);

    irqlock_acquire("exec");
    fpu_unload(current_cpu(), &task->thread->fpu);
    task->thread->fpu = FPU_INITIAL_STATE;
    task->thread->name = program->name;
    task->thread->preemption_holds = 0;
    task->thread->space = image.space;
    space_activate(image.space);
    irqlock_release();
    sleeplock_release(&process_lock);

    space_destroy(old_space);
    descriptors_close_for_exec(&process->descriptors);
    handles_close_all(&process->handles);
    return 0;
}

void process_end(struct process *process, int ending)
{
    if (process->is_ending)
        return;
    process->is_ending = true;
    process->ending = ending;
    list_for_each (task, &process->tasks, struct task, link)
        task_doom(task);
}

_Noreturn void process_exit(int ending)
{
    sleeplock_acquire(&process_lock);
    process_end(current_process(), ending);
    sleeplock_release(&process_lock);
    task_exit(0);
}

static void process_free(struct process *process)
{
    list_remove(&processes, &process->link);
    heap_free(process);
}

void process_dismantle(struct process *process)
{
    process_end(process, ENDED_BY_EXIT(0));
    release_belongings(process);

    list_for_each_safe (child, &processes, struct process, link) {
        if (child->parent != process)
            continue;
        child->parent = NULL;
        child->parent_pid = NO_PARENT_PID;
        if (child->is_zombie)
            process_free(child);
    }
    process->is_zombie = true;
    if (process->ending_out != NULL)
        *process->ending_out = process->ending;
    if (process->parent != NULL)
        condvar_broadcast(&process->parent->changed);
    if (process->parent == NULL || !signal_child_ended(process))
        process_free(process);
    condvar_broadcast(&process_ended);
}

/* There are no process groups, so a pid of 0 or less means any child. */
static bool is_awaited(const struct process *child, const struct process *parent, int pid)
{
    return child->parent == parent && (pid <= 0 || child->pid == pid);
}

static void print_child(const struct task *waiter)
{
    int pid = (int)waiter->seen.wait.object;
    report_printf(pid > 0 ? "process %d" : "a child process", pid);
}

static bool child_is(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    *site = 0;
    return is_awaited(holder->process, waiter->process, (int)waiter->seen.wait.object);
}

static const struct wait_kind child_wait = {WAIT_WITHIN_JOB, "waits for ", " to end", print_child, false, child_is};

/* Returns the pid of a child that has ended, 0 if none has yet, or -ECHILD. */
static int reap(struct process *parent, int pid, int *ending)
{
    int result = -ECHILD;
    list_for_each (child, &processes, struct process, link) {
        if (!is_awaited(child, parent, pid))
            continue;
        result = child->is_zombie ? child->pid : 0;
        if (child->is_zombie) {
            *ending = child->ending;
            process_free(child);
            break;
        }
    }
    return result;
}

int process_wait(int pid, int *ending, int options)
{
    struct process *process = current_process();
    int result, interruption = 0;
    sleeplock_acquire(&process_lock);
    task_wait_begin((struct wait){.kind = &child_wait, .object = (uintptr_t)pid});
    while ((result = reap(process, pid, ending)) == 0 && !(options & WAIT_NO_HANG) && interruption == 0)
        interruption = condvar_wait_until(&process->changed, &process_lock, NO_DEADLINE);
    task_wait_end();
    sleeplock_release(&process_lock);
    return result != 0 ? result : interruption;
}

struct process *process_find(int pid)
{
    list_for_each (process, &processes, struct process, link)
        if (process->pid == pid)
            return process;
    return NULL;
}

int process_read(struct process *process, void *to, uintptr_t from, size_t length)
{
    if (process->space == current_thread()->space)
        return user_read(to, from, length);
    return space_read(process->space, to, from, length);
}
