/* Reading the clocks, and sleeping. */
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "libc/internal.h"

#define NANOSECONDS_PER_MICROSECOND 1000
#define NANOSECONDS_PER_TICK        (NANOSECONDS_PER_SECOND / TICKS_PER_SECOND)

static const enum clock_kind clock_kinds[] = {
    [CLOCK_REALTIME] = CLOCK_KIND_WALL,
    [CLOCK_MONOTONIC] = CLOCK_KIND_MONOTONIC,
    [CLOCK_PROCESS_CPUTIME_ID] = CLOCK_KIND_PROCESS,
    [CLOCK_THREAD_CPUTIME_ID] = CLOCK_KIND_THREAD,
    [CLOCK_MONOTONIC_RAW] = CLOCK_KIND_MONOTONIC,
    [CLOCK_REALTIME_COARSE] = CLOCK_KIND_WALL,
    [CLOCK_MONOTONIC_COARSE] = CLOCK_KIND_MONOTONIC,
    [CLOCK_BOOTTIME] = CLOCK_KIND_MONOTONIC,
};

static bool clock_exists(clockid_t clock_id)
{
    return (size_t)clock_id < sizeof clock_kinds / sizeof *clock_kinds;
}

static struct timeval timeval_read(enum clock_kind kind)
{
    struct timespec now = timespec_from(clock_read(kind));

    return (struct timeval){now.tv_sec, now.tv_nsec / NANOSECONDS_PER_MICROSECOND};
}

/* pthread_getcpuclockid names a thread's clock by its negated tid. */
static int thread_clock_read(clockid_t clock_id, struct timespec *now)
{
    uint64_t nanoseconds = 0;
    long result = system_call(SYS_CLOCK, CLOCK_KIND_THREAD, (uintptr_t)&nanoseconds, -(uintptr_t)clock_id);

    if (result == 0)
        *now = timespec_from(nanoseconds);
    return errno_result(result);
}

int clock_gettime(clockid_t clock_id, struct timespec *now)
{
    if (clock_id < 0)
        return thread_clock_read(clock_id, now);
    if (!clock_exists(clock_id))
        return errno_fail(EINVAL);
    *now = timespec_from(clock_read(clock_kinds[clock_id]));
    return 0;
}

int clock_getres(clockid_t clock_id, struct timespec *resolution)
{
    if (clock_id < 0 ? thread_clock_read(clock_id, &(struct timespec){0}) != 0 : !clock_exists(clock_id))
        return errno_fail(EINVAL);
    if (resolution != NULL)
        *resolution = timespec_from(1);
    return 0;
}

/* No clock can be set, which is also what Linux tells an ordinary user. */
int clock_settime(clockid_t clock_id, const struct timespec *time)
{
    bool is_valid = clock_id == CLOCK_REALTIME && (unsigned long)time->tv_nsec < NANOSECONDS_PER_SECOND;

    return errno_fail(is_valid ? EPERM : EINVAL);
}

int clock_getcpuclockid(pid_t pid, clockid_t *clock_id)
{
    if (pid != 0 && pid != getpid())
        return system_call(SYS_KILL, pid, 0, 0) == 0 ? EPERM : ESRCH;
    *clock_id = CLOCK_PROCESS_CPUTIME_ID;
    return 0;
}

int timespec_get(struct timespec *now, int base)
{
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, now) == 0 ? base : 0;
}

int gettimeofday(struct timeval *now, void *zone)
{
    if (now != NULL)
        *now = timeval_read(CLOCK_KIND_WALL);
    if (zone != NULL)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

time_t time(time_t *copy)
{
    time_t now = timeval_read(CLOCK_KIND_WALL).tv_sec;

    if (copy != NULL)
        *copy = now;
    return now;
}

int ftime(struct timeb *result)
{
    struct timeval now = timeval_read(CLOCK_KIND_WALL);

    *result = (struct timeb){.time = now.tv_sec, .millitm = (unsigned short)(now.tv_usec / 1000)};
    return 0;
}

clock_t clock(void)
{
    return (clock_t)(clock_read(CLOCK_KIND_PROCESS) / (NANOSECONDS_PER_SECOND / CLOCKS_PER_SEC));
}

clock_t times(struct tms *used)
{
    if (used != NULL)
        *used = (struct tms){.tms_utime = (clock_t)(clock_read(CLOCK_KIND_PROCESS) / NANOSECONDS_PER_TICK)};
    return (clock_t)(clock_read(CLOCK_KIND_MONOTONIC) / NANOSECONDS_PER_TICK);
}

int getrusage(int who, struct rusage *used)
{
    bool is_thread = who == RUSAGE_THREAD;

    if (who == RUSAGE_CHILDREN) {
        *used = (struct rusage){0};
        return 0;
    }
    if (!is_thread && who != RUSAGE_SELF)
        return errno_fail(EINVAL);
    *used = (struct rusage){
        .ru_utime = timeval_read(is_thread ? CLOCK_KIND_THREAD : CLOCK_KIND_PROCESS),
        .ru_nvcsw = system_call(SYS_QUERY, is_thread ? QUERY_THREAD_SWITCHES : QUERY_PROCESS_SWITCHES, 0, 0),
    };
    return 0;
}

int clock_nanosleep(clockid_t clock_id, int flags, const struct timespec *request, struct timespec *left)
{
    if (clock_id == CLOCK_PROCESS_CPUTIME_ID)
        return ENOTSUP;
    if (!clock_exists(clock_id) || clock_id == CLOCK_THREAD_CPUTIME_ID || request->tv_sec < 0 ||
        (unsigned long)request->tv_nsec >= NANOSECONDS_PER_SECOND)
        return EINVAL;

    uint64_t span = (uint64_t)request->tv_sec * NANOSECONDS_PER_SECOND + (uint64_t)request->tv_nsec;
    if (flags & TIMER_ABSTIME) {
        uint64_t now = clock_read(clock_kinds[clock_id]);
        span = span > now ? span - now : 0;
    }
    uint64_t deadline = clock_read(CLOCK_KIND_MONOTONIC) + span;
    if (system_call_cancellable(SYS_SLEEP, (uintptr_t)&deadline, 0, 0) != -EINTR)
        return 0;

    if (left != NULL && !(flags & TIMER_ABSTIME)) {
        uint64_t now = clock_read(CLOCK_KIND_MONOTONIC);
        *left = timespec_from(deadline > now ? deadline - now : 0);
    }
    return EINTR;
}

int nanosleep(const struct timespec *span, struct timespec *left)
{
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);

    return error == 0 ? 0 : errno_fail(error);
}

int usleep(useconds_t microseconds)
{
    struct timespec span = timespec_from((uint64_t)microseconds * NANOSECONDS_PER_MICROSECOND);

    return nanosleep(&span, NULL);
}

unsigned int sleep(unsigned int seconds)
{
    struct timespec span = {seconds > INT32_MAX ? INT32_MAX : (time_t)seconds, 0};

    return nanosleep(&span, &span) == 0 ? 0 : (unsigned int)span.tv_sec;
}
