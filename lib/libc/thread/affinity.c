/* Sets of CPUs. Any thread may run on any CPU, so a request to keep one off some CPU is refused rather than ignored. */
#include <latchkey.h>
#include <string.h>

#include "thread.h"

#define BITS_PER_WORD 32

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

static int affinity_get(size_t size, cpu_set_t *set)
{
    if (size < sizeof set->__bits[0])
        return EINVAL;
    memset(set, 0, size);
    set->__bits[0] = all_cpus();
    return 0;
}

static int affinity_set(size_t size, const cpu_set_t *set)
{
    unsigned long all = all_cpus();

    if (size < sizeof set->__bits[0] || (set->__bits[0] & all) == 0)
        return EINVAL;
    return (set->__bits[0] & all) == all ? 0 : ENOTSUP;
}

int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set)
{
    return scheduling_check_pid(pid) != 0 ? -1 : errno_result(-affinity_get(size, set));
}

int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set)
{
    return scheduling_check_pid(pid) != 0 ? -1 : errno_result(-affinity_set(size, set));
}

int pthread_getaffinity_np(pthread_t id, size_t size, cpu_set_t *set)
{
    return thread_exists(id) ? affinity_get(size, set) : ESRCH;
}

int pthread_setaffinity_np(pthread_t id, size_t size, const cpu_set_t *set)
{
    return thread_exists(id) ? affinity_set(size, set) : ESRCH;
}

int pthread_attr_getaffinity_np(const pthread_attr_t *attr, size_t size, cpu_set_t *set)
{
    (void)attr;
    return affinity_get(size, set);
}

int pthread_attr_setaffinity_np(pthread_attr_t *attr, size_t size, const cpu_set_t *set)
{
    (void)attr;
    return affinity_set(size, set);
}
