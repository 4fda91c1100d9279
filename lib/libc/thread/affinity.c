/* Sets of CPUs. A thread's set is a hint that is remembered and inherited; any thread still runs on any CPU. */
#include <latchkey.h>
#include <string.h>

#include "thread.h"

#define BITS_PER_WORD 32

/* Programs name CPUs that their author had, and a hint does no harm on a machine with fewer. */
#define POSSIBLE_CPUS 0xFFu

void __cpu_put(size_t cpu, cpu_set_t *set, int is_member)
{
    if (cpu >= CPU_SETSIZE)
        return;

    unsigned long bit = 1ul << cpu % BITS_PER_WORD, *word = &set->__bits[cpu / BITS_PER_WORD];
    *word = is_member ? *word | bit : *word & ~bit;
}

int __cpu_get(size_t cpu, const cpu_set_t *set)
{
    return cpu < CPU_SETSIZE && (set->__bits[cpu / BITS_PER_WORD] >> cpu % BITS_PER_WORD & 1);
}

int __cpu_count(const cpu_set_t *set)
{
    int count = 0;

    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        count += __cpu_get(cpu, set);
    return count;
}

int sched_getcpu(void)
{
    return lk_current_cpu();
}

static unsigned long all_cpus(void)
{
    return (1ul << lk_cpu_count()) - 1;
}

/* A remembered mask of 0 stands for all CPUs. */
static int affinity_get(uint32_t mask, size_t size, cpu_set_t *set)
{
    if (size < sizeof set->__bits[0])
        return EINVAL;
    memset(set, 0, size);
    set->__bits[0] = mask != 0 ? mask : all_cpus();
    return 0;
}

static int affinity_set(uint32_t *mask, size_t size, const cpu_set_t *set)
{
    if (size < sizeof set->__bits[0] || (set->__bits[0] & POSSIBLE_CPUS) == 0)
        return EINVAL;
    *mask = set->__bits[0] & (set->__bits[0] & all_cpus() ? all_cpus() : POSSIBLE_CPUS);
    return 0;
}

int pthread_getaffinity_np(pthread_t id, size_t size, cpu_set_t *set)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;

    int error = affinity_get(thread->affinity, size, set);
    thread_table_release();
    return error;
}

int pthread_setaffinity_np(pthread_t id, size_t size, const cpu_set_t *set)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;

    int error = affinity_set(&thread->affinity, size, set);
    thread_table_release();
    return error;
}

/* No other process can see a hint, so these two keep it with the caller, whatever the pid. */
int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set)
{
    return scheduling_check_pid(pid) != 0 ? -1 : errno_result(-pthread_getaffinity_np(pthread_self(), size, set));
}

int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set)
{
    return scheduling_check_pid(pid) != 0 ? -1 : errno_result(-pthread_setaffinity_np(pthread_self(), size, set));
}

int pthread_attr_getaffinity_np(const pthread_attr_t *attr, size_t size, cpu_set_t *set)
{
    return affinity_get(attr->__affinity, size, set);
}

int pthread_attr_setaffinity_np(pthread_attr_t *attr, size_t size, const cpu_set_t *set)
{
    return affinity_set(&attr->__affinity, size, set);
}
