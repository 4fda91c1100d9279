/* Starts and ends a program's threads. */
#include "proc/task.h"

#include "check/event.h"
#include "check/panic.h"
#include "mm/heap.h"
#include "mm/user.h"
#include "proc/address_wait.h"
#include "proc/fault.h"
#include "proc/inherit_mutex.h"
#include "proc/object.h"
#include "proc/process.h"
#include "sync/irqlock.h"

bool tasks_ignore_priorities;

static int next_tid = FIRST_TID; /* guarded by process_lock */

static void enter_ring_3(void *task)
{
    check_tell(task_begins);
    interrupts_off();
    task_resume();
    trap_return(task_frame(task));
}

struct trap_frame task_first_registers(uintptr_t entry, uintptr_t stack)
{
    return (struct trap_frame){
        .eip = entry, .cs = USER_CODE, .eflags = FLAG_RESERVED | FLAG_INTERRUPTS, .esp = stack, .ss = USER_DATA};
}

static void inherit(struct task *task, const struct task *creator)
{
    irqlock_acquire("FPU");
    fpu_unload(current_cpu(), &creator->thread->fpu);
    irqlock_release();
    task->thread->fpu = creator->thread->fpu;
    task->thread->tls = creator->thread->tls;
    signal_inherit(task, creator);
    if (!creator->process->is_shell) {
        task->policy = creator->policy;
        task->priority = creator->priority;
        task->thread->priority = task->thread->base_priority = creator->thread->base_priority;
        task->thread->has_no_quantum = creator->thread->has_no_quantum;
    }
}

struct task *task_create(struct process *process, const struct trap_frame *registers)
{
    struct task *task = next_tid < INT32_MAX ? heap_alloc(sizeof *task) : NULL;
    struct thread *thread = task != NULL ? thread_create(process->program->name, enter_ring_3, task) : NULL;
    if (thread == NULL) {
        heap_free(task);
        return NULL;
    }
    thread->task = task;
    thread->space = process->space;
    task->thread = thread;
    task->process = process;
    task->identity = (struct task_identity){.tid = next_tid++, .number = process->tasks_created++};
    *task_frame(task) = *registers;
    if (current_task() != NULL)
        inherit(task, current_task());
    else
        thread->fpu = FPU_INITIAL_STATE;
    list_append(&process->tasks, &task->link);
    return task;
}

int task_spawn(const struct thread_request *request)
{
    struct process *process = current_process();
    struct trap_frame registers = task_first_registers(request->entry, request->stack);
    int tid = 0;
    if (request->tid_word != 0 && user_write(request->tid_word, &tid, sizeof tid) < 0)
        return -EFAULT;

    sleeplock_acquire(&process_lock);
    /* Whoever doomed us has been through the list of tasks already, and would miss a new one. */
    struct task *task = current_task()->is_doomed ? NULL : task_create(process, &registers);
    struct thread *thread = task != NULL ? task->thread : NULL;
    if (task != NULL) {
        tid = task->identity.tid;
        task->identity.routine = request->routine;
        thread->tls = request->tls;
        if (request->tid_word != 0)
            user_write(request->tid_word, &tid, sizeof tid);
    }
    sleeplock_release(&process_lock);
    if (thread == NULL)
        return -EAGAIN;
    thread_start(thread);
    return tid;
}

struct task *task_find(int tid)
{
    list_for_each (process, &processes, struct process, link)
        list_for_each (task, &process->tasks, struct task, link)
            if (task->identity.tid == tid)
                return task;
    return NULL;
}

struct task *task_find_sibling(int tid)
{
    struct task *task = tid == 0 ? current_task() : task_find(tid);
    return task != NULL && task->process == current_process() ? task : NULL;
}

void task_doom(struct task *task)
{
    task->is_doomed = task->process->has_doomed = true;
    thread_interrupt(task->thread);
}

void task_restart_numbers(void)
{
    ASSERT(list_is_empty(&processes));
    next_tid = FIRST_TID;
}

_Noreturn void task_exit(uintptr_t exit_word)
{
    struct task *task = current_task();
    struct process *process = task->process;
    task->thread->preemption_holds = 0;
    object_release_all();

    uint32_t zero = 0;
    if (exit_word != 0 && user_write(exit_word, &zero, sizeof zero) == 0)
        address_wake(exit_word, INT32_MAX);

    sleeplock_acquire(&process_lock);
    list_remove(&process->tasks, &task->link);
    signal_find_takers(process);
    process->departed[task->identity.number % COUNT_OF(process->departed)] = task->identity;
    process->departed_cycles += thread_cycles(task->thread);
    process->departed_switches += task->thread->switches;
    task->thread->space = NULL;
    task->thread->task = NULL;
    if (list_is_empty(&process->tasks))
        process_dismantle(process);
    else if (task->is_doomed)
        condvar_broadcast(&process->changed); /* exec waits to be alone */
    sleeplock_release(&process_lock);

    inherit_mutexes_abandon();
    heap_free(task);
    thread_exit();
}

void task_tick(void)
{
    struct thread *thread = current_thread();
    if (thread->preemption_holds > 0 && ++thread->task->ticks_unpreempted > PREEMPTION_HOLD_TICKS)
        thread->is_interrupted = true;
}

void task_attend(void)
{
    struct task *task = current_task();
    interrupts_on();
    task_pause_if_asked();

    /* Clear it before looking for the reasons, so that a new reason sets it again. */
    __atomic_store_n(&task->thread->is_interrupted, false, __ATOMIC_SEQ_CST);
    if (task->is_doomed)
        task_exit(0);
    if (task->thread->preemption_holds > 0 && task->ticks_unpreempted > PREEMPTION_HOLD_TICKS)
        fault_end_program(SIGXCPU, "held the cli/sti lock for more than a second");
    signal_deliver();
    interrupts_off();
}
