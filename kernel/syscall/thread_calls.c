/* The system calls about threads, their sleep and their priority. */
#include "syscall/calls.h"

#include "proc/address_wait.h"
#include "proc/inherit_mutex.h"
#include "sched/scheduler.h"
#include "sync/inheritlock.h"
#include "sync/irqlock.h"

static int call_thread_create(uintptr_t pointer)
{
    struct thread_request request;
    return user_read(&request, pointer, sizeof request) < 0 ? -EFAULT : task_spawn(&request);
}

static int call_set_tls(uintptr_t base)
{
    irqlock_acquire("TLS");
    current_thread()->tls = base;
    cpu_load_tls(current_cpu(), base);
    irqlock_release();
    return current_task()->identity.tid;
}

static int call_sleep(uintptr_t pointer)
{
    uint64_t deadline;
    return deadline_read(&deadline, pointer) < 0 ? -EFAULT : thread_sleep_until(deadline);
}

static int call_address_wait(uintptr_t pointer)
{
    struct address_wait request;
    return user_read(&request, pointer, sizeof request) < 0 ? -EFAULT : address_wait(&request);
}

static int call_inherit_lock(uintptr_t pointer)
{
    struct address_wait request;
    return user_read(&request, pointer, sizeof request) < 0 ? -EFAULT : inherit_mutex_lock(&request);
}

/* A program may schedule the threads of its own job. Needs process_lock. */
static struct task *own_task(int tid)
{
    struct task *task = tid == 0 ? current_task() : task_find(tid);
    return task != NULL && task->process->job == current_process()->job && !task->process->is_shell ? task : NULL;
}

static int call_set_scheduling(int tid, enum policy policy, int priority)
{
    if (policy > POLICY_ROUND_ROBIN || priority < 0 || priority > PRIORITY_PROGRAM_LIMIT ||
        (policy == POLICY_NORMAL) != (priority == PRIORITY_NORMAL))
        return -EINVAL;
    sleeplock_acquire(&process_lock);
    /* Finish before anybody whom this makes more urgent takes over, or it would find process_lock held. */
    current_thread()->preemption_holds++;
    struct task *task = own_task(tid);
    if (task != NULL) {
        task->policy = policy;
        task->priority = priority;
        task->thread->has_no_quantum = policy == POLICY_FIFO;
        inheritlock_set_priority(task->thread, tasks_ignore_priorities ? PRIORITY_NORMAL : priority);
    }
    sleeplock_release(&process_lock);
    current_thread()->preemption_holds--;
    scheduler_preempt();
    return task != NULL ? 0 : -ESRCH;
}

static int call_get_scheduling(int tid)
{
    sleeplock_acquire(&process_lock);
    const struct task *task = own_task(tid);
    int result = task != NULL ? (int)task->policy << 8 | task->priority : -ESRCH;
    sleeplock_release(&process_lock);
    return result;
}

int thread_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_THREAD_CREATE:
        return call_thread_create(first);
    case SYS_THREAD_EXIT:
        task_exit(first);
    case SYS_SET_TLS:
        return call_set_tls(first);
    case SYS_YIELD:
        scheduler_yield();
        return 0;
    case SYS_SLEEP:
        return call_sleep(first);
    case SYS_ADDRESS_WAIT:
        return call_address_wait(first);
    case SYS_ADDRESS_WAKE:
        return address_wake(first, (int)MIN(second, (uint32_t)INT32_MAX));
    case SYS_SET_SCHEDULING:
        return call_set_scheduling((int)first, second, (int)third);
    case SYS_GET_SCHEDULING:
        return call_get_scheduling((int)first);
    case SYS_INHERIT_LOCK:
        return call_inherit_lock(first);
    case SYS_INHERIT_UNLOCK:
        return inherit_mutex_unlock(first);
    default:
        return -ENOSYS;
    }
}
