/* Yielding, scheduling policies, and sets of CPUs. */
#pragma once

#include <bits/types.h>

#define SCHED_OTHER 0
#define SCHED_FIFO  1
#define SCHED_RR    2

struct sched_param {
    int sched_priority;
};

int sched_yield(void);
int sched_get_priority_min(int __policy);
int sched_get_priority_max(int __policy);

/* As on Linux, these act on one thread: 0 means the caller, and a process's pid means its first thread. */
int sched_setscheduler(pid_t __pid, int __policy, const struct sched_param *__param);
int sched_getscheduler(pid_t __pid);
int sched_setparam(pid_t __pid, const struct sched_param *__param);
int sched_getparam(pid_t __pid, struct sched_param *__param);
int sched_rr_get_interval(pid_t __pid, struct timespec *__interval);

#define CPU_SETSIZE 1024

typedef struct {
    unsigned long __bits[CPU_SETSIZE / 32];
} cpu_set_t;

#define CPU_ZERO(set)       ((void)__builtin_memset(set, 0, sizeof(cpu_set_t)))
#define CPU_SET(cpu, set)   __cpu_put(cpu, set, 1)
#define CPU_CLR(cpu, set)   __cpu_put(cpu, set, 0)
#define CPU_ISSET(cpu, set) __cpu_get(cpu, set)
#define CPU_COUNT(set)      __cpu_count(set)
#define CPU_EQUAL(a, b)     (__builtin_memcmp(a, b, sizeof(cpu_set_t)) == 0)

void __cpu_put(size_t __cpu, cpu_set_t *__set, int __is_member);
int __cpu_get(size_t __cpu, const cpu_set_t *__set);
int __cpu_count(const cpu_set_t *__set);

int sched_getcpu(void);
int sched_getaffinity(pid_t __pid, size_t __size, cpu_set_t *__set);
int sched_setaffinity(pid_t __pid, size_t __size, const cpu_set_t *__set);
