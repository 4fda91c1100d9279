/* What a program can ask about itself and the machine. */
#include <limits.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "abi/layout.h"
#include "libc/internal.h"

#define PAGE_SIZE       4096
#define CACHE_LINE_SIZE 64
#define HOST_NAME       "latchkey"

pid_t getpid(void)
{
    return system_call(SYS_GETPID, 0, 0, 0);
}

pid_t getppid(void)
{
    return system_call(SYS_GETPPID, 0, 0, 0);
}

pid_t gettid(void)
{
    return ((const struct thread_notes *)__builtin_thread_pointer())->tid;
}

/* There are no accounts: every process may do everything, which is what user 0 means. */
uid_t getuid(void)
{
    return 0;
}
ALIAS(geteuid, getuid);
ALIAS(getgid, getuid);
ALIAS(getegid, getuid);

long syscall(long number, ...)
{
    switch (number) {
    case SYS_getpid:
        return getpid();
    case SYS_getppid:
        return getppid();
    case SYS_gettid:
        return gettid();
    case SYS_sched_yield:
        return sched_yield();
    default:
        return errno_fail(ENOSYS);
    }
}

int gethostname(char *name, size_t size)
{
    strncpy(name, HOST_NAME, size);
    return size < sizeof HOST_NAME ? errno_fail(ENAMETOOLONG) : 0;
}

int getpagesize(void)
{
    return PAGE_SIZE;
}

int get_nprocs(void)
{
    return system_call(SYS_QUERY, QUERY_CPU_COUNT, 0, 0);
}
ALIAS(get_nprocs_conf, get_nprocs);

long get_phys_pages(void)
{
    return system_call(SYS_QUERY, QUERY_TOTAL_PAGES, 0, 0);
}

long get_avphys_pages(void)
{
    return system_call(SYS_QUERY, QUERY_FREE_PAGES, 0, 0);
}

int getrlimit(int resource, struct rlimit *limit)
{
    static const rlim_t limits[] = {
        [RLIMIT_CPU] = RLIM_INFINITY,
        [RLIMIT_FSIZE] = RLIM_INFINITY,
        [RLIMIT_DATA] = RLIM_INFINITY,
        [RLIMIT_STACK] = MAIN_STACK_SIZE,
        [RLIMIT_CORE] = 0,
        [RLIMIT_NPROC] = RLIM_INFINITY,
        [RLIMIT_NOFILE] = DESCRIPTOR_LIMIT,
        [RLIMIT_AS] = RLIM_INFINITY,
    };

    if ((size_t)resource >= sizeof limits / sizeof *limits)
        return errno_fail(EINVAL);
    *limit = (struct rlimit){limits[resource], limits[resource]};
    return 0;
}

/* The answers that never change. -1 stands for an option that is absent, or for no fixed limit. */
static const struct {
    int question;
    long answer;
} fixed_answers[] = {
    {_SC_ARG_MAX, ARGUMENTS_LIMIT},
    {_SC_ATEXIT_MAX, INT_MAX},
    {_SC_BARRIERS, _POSIX_BARRIERS},
    {_SC_CHILD_MAX, -1},
    {_SC_CLK_TCK, TICKS_PER_SECOND},
    {_SC_CLOCK_SELECTION, _POSIX_CLOCK_SELECTION},
    {_SC_CPUTIME, _POSIX_CPUTIME},
    {_SC_HOST_NAME_MAX, HOST_NAME_MAX},
    {_SC_LEVEL1_DCACHE_LINESIZE, CACHE_LINE_SIZE},
    {_SC_LINE_MAX, LINE_MAX},
    {_SC_MAPPED_FILES, _POSIX_MAPPED_FILES},
    {_SC_MEMLOCK, -1},
    {_SC_MEMORY_PROTECTION, _POSIX_MEMORY_PROTECTION},
    {_SC_MONOTONIC_CLOCK, _POSIX_MONOTONIC_CLOCK},
    {_SC_OPEN_MAX, DESCRIPTOR_LIMIT},
    {_SC_PAGESIZE, PAGE_SIZE},
    {_SC_PRIORITY_SCHEDULING, _POSIX_PRIORITY_SCHEDULING},
    {_SC_READER_WRITER_LOCKS, _POSIX_READER_WRITER_LOCKS},
    {_SC_REALTIME_SIGNALS, -1},
    {_SC_SEMAPHORES, _POSIX_SEMAPHORES},
    {_SC_SEM_NSEMS_MAX, -1},
    {_SC_SEM_VALUE_MAX, SEM_VALUE_MAX},
    {_SC_SHARED_MEMORY_OBJECTS, _POSIX_SHARED_MEMORY_OBJECTS},
    {_SC_SPIN_LOCKS, _POSIX_SPIN_LOCKS},
    {_SC_SPORADIC_SERVER, -1},
    {_SC_THREADS, _POSIX_THREADS},
    {_SC_THREAD_ATTR_STACKADDR, _POSIX_THREAD_ATTR_STACKADDR},
    {_SC_THREAD_ATTR_STACKSIZE, _POSIX_THREAD_ATTR_STACKSIZE},
    {_SC_THREAD_CPUTIME, _POSIX_THREAD_CPUTIME},
    {_SC_THREAD_DESTRUCTOR_ITERATIONS, PTHREAD_DESTRUCTOR_ITERATIONS},
    {_SC_THREAD_KEYS_MAX, PTHREAD_KEYS_MAX},
    {_SC_THREAD_PRIORITY_SCHEDULING, _POSIX_THREAD_PRIORITY_SCHEDULING},
    {_SC_THREAD_PRIO_INHERIT, _POSIX_THREAD_PRIO_INHERIT},
    {_SC_THREAD_PRIO_PROTECT, _POSIX_THREAD_PRIO_PROTECT},
    {_SC_THREAD_PROCESS_SHARED, _POSIX_THREAD_PROCESS_SHARED},
    {_SC_THREAD_SAFE_FUNCTIONS, _POSIX_THREAD_SAFE_FUNCTIONS},
    {_SC_THREAD_SPORADIC_SERVER, -1},
    {_SC_THREAD_STACK_MIN, PTHREAD_STACK_MIN},
    {_SC_THREAD_THREADS_MAX, -1},
    {_SC_TIMEOUTS, _POSIX_TIMEOUTS},
    {_SC_TIMERS, _POSIX_TIMERS},
    {_SC_VERSION, _POSIX_VERSION},
};

long sysconf(int question)
{
    if (question == _SC_NPROCESSORS_CONF || question == _SC_NPROCESSORS_ONLN)
        return get_nprocs();
    if (question == _SC_PHYS_PAGES)
        return get_phys_pages();
    if (question == _SC_AVPHYS_PAGES)
        return get_avphys_pages();
    for (size_t i = 0; i < sizeof fixed_answers / sizeof *fixed_answers; i++)
        if (fixed_answers[i].question == question)
            return fixed_answers[i].answer;
    return errno_fail(EINVAL);
}
ALIAS(__sysconf, sysconf);
