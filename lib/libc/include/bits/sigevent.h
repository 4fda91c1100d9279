/* How a timer tells of its expiry. */
#pragma once

#include <bits/pthread_types.h>

#define SIGEV_SIGNAL 0
#define SIGEV_NONE   1
#define SIGEV_THREAD 2

typedef union sigval {
    int sival_int;
    void *sival_ptr;
} sigval_t;

typedef struct sigevent {
    union sigval sigev_value;
    int sigev_signo;
    int sigev_notify;
    void (*sigev_notify_function)(union sigval);
    pthread_attr_t *sigev_notify_attributes;
} sigevent_t;
