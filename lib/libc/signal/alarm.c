/* The process's one timer, which sends SIGALRM. */
#include <sys/time.h>
#include <unistd.h>

#include "signals.h"

#define NANOSECONDS_PER_MICROSECOND 1000u
#define MICROSECONDS_PER_SECOND     1000000

static struct alarm_setting alarm_swap(const struct alarm_setting *setting)
{
    struct alarm_setting earlier = {0};

    system_call(SYS_ALARM, (uintptr_t)setting, (uintptr_t)&earlier, 0);
    return earlier;
}

/* Rounds up, so that a pending alarm never reads as none. */
static uint64_t microseconds_in(uint64_t nanoseconds)
{
    return (nanoseconds + NANOSECONDS_PER_MICROSECOND - 1) / NANOSECONDS_PER_MICROSECOND;
}

unsigned alarm(unsigned seconds)
{
    uint64_t left = alarm_swap(&(struct alarm_setting){(uint64_t)seconds * NANOSECONDS_PER_SECOND, 0}).remaining;
    unsigned nearest = (left + NANOSECONDS_PER_SECOND / 2) / NANOSECONDS_PER_SECOND;

    return nearest == 0 && left > 0 ? 1 : nearest;
}

useconds_t ualarm(useconds_t microseconds, useconds_t interval)
{
    struct alarm_setting setting = {(uint64_t)microseconds * NANOSECONDS_PER_MICROSECOND,
                                    (uint64_t)interval * NANOSECONDS_PER_MICROSECOND};

    return microseconds_in(alarm_swap(&setting).remaining);
}

static bool timeval_to_span(struct timeval time, uint64_t *nanoseconds)
{
    *nanoseconds = ((uint64_t)time.tv_sec * MICROSECONDS_PER_SECOND + time.tv_usec) * NANOSECONDS_PER_MICROSECOND;
    return time.tv_sec >= 0 && time.tv_usec >= 0 && time.tv_usec < MICROSECONDS_PER_SECOND;
}

static struct timeval timeval_from_span(uint64_t nanoseconds)
{
    uint64_t microseconds = microseconds_in(nanoseconds);

    return (struct timeval){microseconds / MICROSECONDS_PER_SECOND, microseconds % MICROSECONDS_PER_SECOND};
}

static int itimer_swap(int which, const struct alarm_setting *setting, struct itimerval *earlier)
{
    if (which != ITIMER_REAL)
        return errno_fail(EINVAL);

    struct alarm_setting old = alarm_swap(setting);
    if (earlier != NULL) {
        earlier->it_value = timeval_from_span(old.remaining);
        earlier->it_interval = timeval_from_span(old.interval);
    }
    return 0;
}

int setitimer(int which, const struct itimerval *value, struct itimerval *earlier)
{
    struct alarm_setting setting;

    if (!timeval_to_span(value->it_value, &setting.remaining) ||
        !timeval_to_span(value->it_interval, &setting.interval))
        return errno_fail(EINVAL);
    return itimer_swap(which, &setting, earlier);
}

int getitimer(int which, struct itimerval *value)
{
    return itimer_swap(which, NULL, value);
}
