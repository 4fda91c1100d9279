/* Stands in for the parts of the machine that a schedule cannot control: the alarm clock, and the number of CPUs. */
#include <latchkey.h>
#include <signal.h>
#include <unistd.h>

#include "watch.h"

static struct {
    uint32_t setting; /* counts the calls of alarm(), so that a thread can tell that its alarm has been replaced */
    uint64_t deadline;
    pid_t pid; /* a child of fork inherits no alarm */
} timer;

/* Under a schedule an alarm is a thread that sleeps, so it can ring at any step, and is shown doing so. */
static void *alarm_clock(void *setting)
{
    uint64_t deadline = timer.deadline;

    if (timer.setting != (uintptr_t)setting)
        return NULL;
    system_call(SYS_SLEEP, (uintptr_t)&deadline, 0, 0);
    watch_step(&(struct watch_call){.kind = EVENT_LIBRARY, .object = LIBRARY_OTHER, .second = WATCH_ANYWHERE});
    if (timer.setting == (uintptr_t)setting) {
        timer.deadline = 0;
        kill(getpid(), SIGALRM);
    }
    return NULL;
}

static void alarm_clock_start(void)
{
    sigset_t all, earlier;
    pthread_t thread;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &earlier);
    if (__watched_pthread_create(&thread, NULL, alarm_clock, (void *)timer.setting) == 0)
        pthread_detach(thread);
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
}

unsigned __watched_alarm(unsigned seconds)
{
    struct watch_call call = WATCH_CALL(.kind = EVENT_LIBRARY, .object = LIBRARY_OTHER, .second = WATCH_ANYWHERE);

    if (!watch_is_controlled())
        return alarm(seconds);
    watch_step(&call);

    uint64_t now = lk_now(), left = timer.pid == getpid() && timer.deadline > now ? timer.deadline - now : 0;
    timer.setting++;
    timer.pid = getpid();
    timer.deadline = seconds != 0 ? now + (uint64_t)seconds * NANOSECONDS_PER_SECOND : 0;
    if (seconds != 0)
        alarm_clock_start();
    return (unsigned)((left + NANOSECONDS_PER_SECOND - 1) / NANOSECONDS_PER_SECOND);
}

/* A program that starts a thread for each CPU should have more than one to interleave. */
long __watched_sysconf(int name)
{
    bool counts_cpus = name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF;

    return counts_cpus && watch_is_controlled() ? 2 : sysconf(name);
}
