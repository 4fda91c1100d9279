/* Yielding, policies and priorities. */
#include <latchkey.h>

#include "thread.h"

#define HIGHEST_PRIORITY 99

/* POSIX lets this be a hint, and a kernel thread for every thread leaves nothing to hint at. */
static atomic_int concurrency;

int sched_yield(void)
{
    system_call(SYS_YIELD, 0, 0, 0);
    return 0;
}

ALIAS(pthread_yield, sched_yield);

static bool policy_is_known(int policy)
{
    return policy == SCHED_OTHER || policy == SCHED_FIFO || policy == SCHED_RR;
}

bool scheduling_is_valid(int policy, int priority)
{
    if (policy == SCHED_OTHER)
        return priority == 0;
    return policy_is_known(policy) && priority >= 1 && priority <= HIGHEST_PRIORITY;
}

int sched_get_priority_min(int policy)
{
    return policy_is_known(policy) ? policy != SCHED_OTHER : errno_fail(EINVAL);
}

int sched_get_priority_max(int policy)
{
    if (!policy_is_known(policy))
        return errno_fail(EINVAL);
    return policy == SCHED_OTHER ? 0 : HIGHEST_PRIORITY;
}

int scheduling_apply(const struct thread *thread)
{
    int policy = thread->policy, priority = thread->priority;

    if (thread->ceiling > priority) {
        priority = thread->ceiling;
        policy = policy == SCHED_OTHER ? SCHED_FIFO : policy;
    }
    return (int)-system_call(SYS_SET_SCHEDULING, thread->notes.tid, policy, priority);
}

/* Releases the table's lock. */
static int scheduling_change(struct thread *thread, int policy, int priority)
{
    int error = scheduling_is_valid(policy, priority) ? 0 : EINVAL;
    bool is_self = thread == thread_current();

    if (error == 0) {
        thread->policy = policy;
        thread->priority = priority;
        if (!is_self)
            error = scheduling_apply(thread);
    }
    thread_table_release();
    /* A thread that lowers its own priority may not run again for long, so it must not hold the lock then. */
    return error == 0 && is_self ? scheduling_apply(thread) : error;
}

int pthread_setschedparam(pthread_t id, int policy, const struct sched_param *param)
{
    struct thread *thread = thread_acquire(id);

    return thread == NULL ? ESRCH : scheduling_change(thread, policy, param->sched_priority);
}

int pthread_setschedprio(pthread_t id, int priority)
{
    struct thread *thread = thread_acquire(id);

    return thread == NULL ? ESRCH : scheduling_change(thread, thread->policy, priority);
}

int pthread_getschedparam(pthread_t id, int *policy, struct sched_param *param)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;
    *policy = thread->policy;
    param->sched_priority = thread->priority;
    thread_table_release();
    return 0;
}

static bool pid_is_caller(pid_t pid)
{
    return pid == 0 || pid == thread_current()->notes.tid;
}

/* Returns policy << 8 | priority, or -1 with errno set. Another process may have changed them, so the kernel is asked,
 * unless it is being told a mutex's ceiling instead. */
static int scheduling_of(pid_t pid)
{
    const struct thread *self = thread_current();

    if (pid < 0)
        return errno_fail(EINVAL);
    if (pid_is_caller(pid) && self->ceiling != 0)
        return self->policy << 8 | self->priority;

    long result = system_call(SYS_GET_SCHEDULING, pid, 0, 0);
    /* A process outside the job, such as the shell, is out of reach and has the normal policy. */
    return result == -ESRCH && system_call(SYS_KILL, pid, 0, 0) != -ESRCH ? 0 : errno_result(result);
}

int scheduling_check_pid(pid_t pid)
{
    return scheduling_of(pid) < 0 ? -1 : 0;
}

int sched_setscheduler(pid_t pid, int policy, const struct sched_param *param)
{
    if (scheduling_check_pid(pid) != 0)
        return -1;
    if (param == NULL || !scheduling_is_valid(policy, param->sched_priority))
        return errno_fail(EINVAL);
    if (pid_is_caller(pid))
        return errno_result(-pthread_setschedparam(pthread_self(), policy, param));
    return system_call(SYS_SET_SCHEDULING, pid, policy, param->sched_priority) == 0 ? 0 : errno_fail(EPERM);
}

int sched_getscheduler(pid_t pid)
{
    int scheduling = scheduling_of(pid);

    return scheduling < 0 ? -1 : scheduling >> 8;
}

int sched_setparam(pid_t pid, const struct sched_param *param)
{
    int policy = sched_getscheduler(pid);

    return policy < 0 ? -1 : sched_setscheduler(pid, policy, param);
}

int sched_getparam(pid_t pid, struct sched_param *param)
{
    int scheduling = param != NULL ? scheduling_of(pid) : errno_fail(EINVAL);

    if (scheduling < 0)
        return -1;
    param->sched_priority = scheduling & 0xFF;
    return 0;
}

int sched_rr_get_interval(pid_t pid, struct timespec *interval)
{
    if (scheduling_check_pid(pid) != 0)
        return -1;

    int milliseconds = lk_quantum(0);
    *interval = (struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000};
    return 0;
}

int pthread_setconcurrency(int level)
{
    if (level < 0)
        return EINVAL;
    concurrency = level;
    return 0;
}

int pthread_getconcurrency(void)
{
    return concurrency;
}
