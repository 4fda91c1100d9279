/* The types that several headers need, with the sizes that they have on i386 Linux. */
#pragma once

#include <features.h>

#define __need_size_t
#define __need_NULL
#include <stddef.h>

typedef int ssize_t;
typedef long off_t;
typedef int pid_t;
typedef unsigned int uid_t;
typedef long time_t;
typedef long clock_t;
typedef int clockid_t;

struct timespec {
    time_t tv_sec;
    long tv_nsec;
};
