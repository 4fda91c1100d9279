/* POSIX timers. A timer that is set has a thread, which sleeps until the expiry and then tells the program. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "libc/thread/wait.h"

struct timer {
    clockid_t clock;
    struct sigevent event;
    pthread_attr_t attr; /* for the threads of SIGEV_THREAD */

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    uint64_t expiry; /* on the monotonic clock, or 0 while the timer is off */
    uint64_t interval;
    int overruns;
    bool has_thread, is_deleted;
};

/* A signal handler may set the timer, so nobody holds its lock with signals open. */
static void timer_lock(struct timer *timer, sigset_t *mask)
{
    sigset_t all;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, mask);
    pthread_mutex_lock(&timer->lock);
}

static void timer_unlock(struct timer *timer, const sigset_t *mask)
{
    bool is_garbage = timer->is_deleted && !timer->has_thread;

    pthread_mutex_unlock(&timer->lock);
    if (is_garbage)
        free(timer);
    pthread_sigmask(SIG_SETMASK, mask, NULL);
}

static void *timer_notification(void *copy)
{
    struct sigevent event = *(struct sigevent *)copy;

    free(copy);
    event.sigev_notify_function(event.sigev_value);
    return NULL;
}

static void timer_notify(const struct timer *timer)
{
    struct sigevent *copy;
    pthread_t thread;

    if (timer->event.sigev_notify == SIGEV_SIGNAL)
        sigqueue(getpid(), timer->event.sigev_signo, timer->event.sigev_value);
    if (timer->event.sigev_notify == SIGEV_THREAD && (copy = malloc(sizeof *copy)) != NULL) {
        *copy = timer->event;
        if (pthread_create(&thread, &timer->attr, timer_notification, copy) != 0)
            free(copy);
    }
}

static void *timer_clock(void *argument)
{
    struct timer *timer = argument;
    sigset_t mask;

    timer_lock(timer, &mask);
    while (timer->expiry != 0) {
        uint64_t now = clock_read(CLOCK_KIND_MONOTONIC);
        if (now < timer->expiry) {
            struct timespec when = timespec_from(timer->expiry);
            pthread_cond_clockwait(&timer->changed, &timer->lock, CLOCK_MONOTONIC, &when);
            continue;
        }
        uint64_t missed = timer->interval != 0 ? (now - timer->expiry) / timer->interval : 0;
        timer->expiry = timer->interval != 0 ? timer->expiry + (missed + 1) * timer->interval : 0;
        timer->overruns = missed < INT32_MAX ? (int)missed : INT32_MAX;
        timer_notify(timer);
    }
    timer->has_thread = false;
    timer_unlock(timer, &mask);
    return NULL;
}

int timer_create(clockid_t clock, struct sigevent *event, timer_t *result)
{
    static const struct sigevent alarm_event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGALRM};
    const struct sigevent *wanted = event != NULL ? event : &alarm_event;

    if (!clock_can_time_waits(clock) || (unsigned)wanted->sigev_notify > SIGEV_THREAD ||
        (wanted->sigev_notify == SIGEV_SIGNAL && (wanted->sigev_signo <= 0 || wanted->sigev_signo >= NSIG)))
        return errno_fail(EINVAL);

    struct timer *timer = malloc(sizeof *timer);
    if (timer == NULL)
        return errno_fail(EAGAIN);
    *timer = (struct timer){.clock = clock, .event = *wanted};
    if (wanted->sigev_notify == SIGEV_THREAD && wanted->sigev_notify_attributes != NULL)
        timer->attr = *wanted->sigev_notify_attributes;
    timer->attr.__detach_state = PTHREAD_CREATE_DETACHED;
    *result = timer;
    return 0;
}

/* Needs the timer's lock. A timer that is about to ring still reads as set. */
static struct itimerspec timer_setting(const struct timer *timer)
{
    uint64_t now = clock_read(CLOCK_KIND_MONOTONIC);
    uint64_t left = timer->expiry > now ? timer->expiry - now : timer->expiry != 0;

    return (struct itimerspec){.it_interval = timespec_from(timer->interval), .it_value = timespec_from(left)};
}

int timer_settime(timer_t id, int flags, const struct itimerspec *setting, struct itimerspec *earlier)
{
    static const pthread_attr_t detached = {.__detach_state = PTHREAD_CREATE_DETACHED};
    struct timer *timer = id;
    uint64_t span, interval;
    pthread_t thread;
    sigset_t mask;

    if (setting->it_value.tv_sec < 0 || !timespec_to_wait(&setting->it_value, &span) ||
        !timespec_to_wait(&setting->it_interval, &interval))
        return errno_fail(EINVAL);

    bool is_on = span != 0;
    if (flags & TIMER_ABSTIME) {
        uint64_t now = clock_read(timer->clock == CLOCK_REALTIME ? CLOCK_KIND_WALL : CLOCK_KIND_MONOTONIC);
        span = span > now ? span - now : 1;
    }
    timer_lock(timer, &mask);
    if (earlier != NULL)
        *earlier = timer_setting(timer);
    if (is_on && !timer->has_thread)
        timer->has_thread = pthread_create(&thread, &detached, timer_clock, timer) == 0;
    bool has_failed = is_on && !timer->has_thread;
    timer->expiry = is_on && !has_failed ? clock_read(CLOCK_KIND_MONOTONIC) + span : 0;
    timer->interval = interval;
    pthread_cond_signal(&timer->changed);
    timer_unlock(timer, &mask);
    return has_failed ? errno_fail(EAGAIN) : 0;
}

int timer_gettime(timer_t id, struct itimerspec *setting)
{
    sigset_t mask;

    timer_lock(id, &mask);
    *setting = timer_setting(id);
    timer_unlock(id, &mask);
    return 0;
}

int timer_getoverrun(timer_t id)
{
    struct timer *timer = id;
    sigset_t mask;

    timer_lock(timer, &mask);
    int overruns = timer->overruns;
    timer_unlock(timer, &mask);
    return overruns;
}

int timer_delete(timer_t id)
{
    struct timer *timer = id;
    sigset_t mask;

    timer_lock(timer, &mask);
    timer->expiry = 0;
    timer->is_deleted = true;
    pthread_cond_signal(&timer->changed);
    timer_unlock(timer, &mask);
    return 0;
}
