/* What a program can ask about itself and the machine. */
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/random.h>
#include <sys/sysinfo.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "abi/layout.h"
#include "libc/internal.h"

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

int gethostname(char *name, size_t size)
{
    strncpy(name, HOST_NAME, size);
    return size < sizeof HOST_NAME ? errno_fail(ENAMETOOLONG) : 0;
}

int uname(struct utsname *names)
{
    *names = (struct utsname){.sysname = "Latchkey", .nodename = HOST_NAME, .machine = "i686"};
    return 0;
}

ssize_t getrandom(void *buffer, size_t size, unsigned int flags)
{
    if (flags & ~(GRND_NONBLOCK | GRND_RANDOM))
        return errno_fail(EINVAL);

    int descriptor = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    ssize_t count = read(descriptor, buffer, size);
    close(descriptor);
    return count;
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

/* The answers that never change. -1 stands for an option that is absent, or for no fixed limit. */
static const struct {
    int question;
    long answer;
} fixed_answers[] = {
    {_SC_ARG_MAX, ARGUMENTS_LIMIT},
    {_SC_ASYNCHRONOUS_IO, -1},
    {_SC_ATEXIT_MAX, INT_MAX},
    {_SC_BARRIERS, _POSIX_BARRIERS},
    {_SC_CHILD_MAX, -1},
    {_SC_CLK_TCK, TICKS_PER_SECOND},
    {_SC_CLOCK_SELECTION, _POSIX_CLOCK_SELECTION},
    {_SC_CPUTIME, _POSIX_CPUTIME},
    {_SC_DELAYTIMER_MAX, INT_MAX},
    {_SC_FSYNC, _POSIX_VERSION},
    {_SC_GETPW_R_SIZE_MAX, -1},
    {_SC_HOST_NAME_MAX, HOST_NAME_MAX},
    {_SC_JOB_CONTROL, -1},
    {_SC_LEVEL1_DCACHE_LINESIZE, CACHE_LINE_SIZE},
    {_SC_LEVEL1_DCACHE_SIZE, 0},
    {_SC_LEVEL1_ICACHE_SIZE, 0},
    {_SC_LEVEL2_CACHE_LINESIZE, CACHE_LINE_SIZE},
    {_SC_LEVEL2_CACHE_SIZE, 0},
    {_SC_LEVEL3_CACHE_SIZE, 0},
    {_SC_LINE_MAX, LINE_MAX},
    {_SC_LOGIN_NAME_MAX, LOGIN_NAME_MAX},
    {_SC_MAPPED_FILES, _POSIX_MAPPED_FILES},
    {_SC_MEMLOCK, _POSIX_MEMLOCK},
    {_SC_MEMLOCK_RANGE, _POSIX_VERSION},
    {_SC_MEMORY_PROTECTION, _POSIX_MEMORY_PROTECTION},
    {_SC_MESSAGE_PASSING, -1},
    {_SC_MONOTONIC_CLOCK, _POSIX_MONOTONIC_CLOCK},
    {_SC_MQ_OPEN_MAX, -1},
    {_SC_MQ_PRIO_MAX, -1},
    {_SC_NGROUPS_MAX, 0},
    {_SC_OPEN_MAX, DESCRIPTOR_LIMIT},
    {_SC_PAGESIZE, PAGE_SIZE},
    {_SC_PRIORITY_SCHEDULING, _POSIX_PRIORITY_SCHEDULING},
    {_SC_READER_WRITER_LOCKS, _POSIX_READER_WRITER_LOCKS},
    {_SC_REALTIME_SIGNALS, -1},
    {_SC_RTSIG_MAX, SIGRTMAX - SIGRTMIN + 1},
    {_SC_SAVED_IDS, -1},
    {_SC_SEMAPHORES, _POSIX_SEMAPHORES},
    {_SC_SEM_NSEMS_MAX, -1},
    {_SC_SEM_VALUE_MAX, SEM_VALUE_MAX},
    {_SC_SHARED_MEMORY_OBJECTS, _POSIX_SHARED_MEMORY_OBJECTS},
    {_SC_SIGQUEUE_MAX, -1},
    {_SC_SPIN_LOCKS, _POSIX_SPIN_LOCKS},
    {_SC_SPORADIC_SERVER, -1},
    {_SC_STREAM_MAX, -1},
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
    {_SC_THREAD_ROBUST_PRIO_INHERIT, -1},
    {_SC_THREAD_ROBUST_PRIO_PROTECT, -1},
    {_SC_THREAD_SAFE_FUNCTIONS, _POSIX_THREAD_SAFE_FUNCTIONS},
    {_SC_THREAD_SPORADIC_SERVER, -1},
    {_SC_THREAD_STACK_MIN, PTHREAD_STACK_MIN},
    {_SC_THREAD_THREADS_MAX, -1},
    {_SC_TIMEOUTS, _POSIX_TIMEOUTS},
    {_SC_TIMERS, _POSIX_TIMERS},
    {_SC_TIMER_MAX, -1},
    {_SC_TTY_NAME_MAX, -1},
    {_SC_TZNAME_MAX, -1},
    {_SC_VERSION, _POSIX_VERSION},
    {_SC_XOPEN_REALTIME, -1},
    {_SC_XOPEN_REALTIME_THREADS, 1},
    {_SC_XOPEN_UNIX, 1},
    {_SC_XOPEN_VERSION, 700},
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
