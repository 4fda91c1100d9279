/* The time of day in microseconds. */
#pragma once

#include <sys/select.h>

#ifdef __USE_MISC
struct timezone {
    int tz_minuteswest, tz_dsttime;
};

#define timerisset(time) ((time)->tv_sec != 0 || (time)->tv_usec != 0)
#define timerclear(time) ((time)->tv_sec = (time)->tv_usec = 0)
#define timercmp(a, b, relation)                                                                                       \
    ((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec relation(b)->tv_sec : (a)->tv_usec relation(b)->tv_usec)
#define __TIMER_COMBINE(a, operation, b, result)                                                                       \
    do {                                                                                                               \
        suseconds_t __microseconds = (a)->tv_usec operation(b)->tv_usec;                                               \
        int __carry = (__microseconds >= 1000000) - (__microseconds < 0);                                              \
        (result)->tv_sec = (a)->tv_sec operation(b)->tv_sec + __carry;                                                 \
        (result)->tv_usec = __microseconds - __carry * 1000000;                                                        \
    } while (0)
#define timeradd(a, b, result) __TIMER_COMBINE(a, +, b, result)
#define timersub(a, b, result) __TIMER_COMBINE(a, -, b, result)
#endif

#ifdef __USE_GNU
#define TIMEVAL_TO_TIMESPEC(from, to) ((void)((to)->tv_sec = (from)->tv_sec, (to)->tv_nsec = (from)->tv_usec * 1000))
#define TIMESPEC_TO_TIMEVAL(to, from) ((void)((to)->tv_sec = (from)->tv_sec, (to)->tv_usec = (from)->tv_nsec / 1000))
#endif

#define ITIMER_REAL 0

struct itimerval {
    struct timeval it_interval, it_value;
};

int gettimeofday(struct timeval *, void *);
int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *, struct itimerval *);
