/* Sets of descriptors, and times in microseconds. select() can only sleep: it watches no descriptor. */
#pragma once

#include <bits/sigset.h>
#include <bits/types.h>

typedef long suseconds_t;

struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec;
};

#define FD_SETSIZE 1024

typedef struct {
    unsigned long __bits[FD_SETSIZE / 32];
} fd_set;

#define FD_ZERO(set)              ((void)__builtin_memset((set), 0, sizeof(fd_set)))
#define FD_SET(descriptor, set)   ((void)((set)->__bits[(descriptor) / 32] |= 1UL << (descriptor) % 32))
#define FD_CLR(descriptor, set)   ((void)((set)->__bits[(descriptor) / 32] &= ~(1UL << (descriptor) % 32)))
#define FD_ISSET(descriptor, set) ((int)((set)->__bits[(descriptor) / 32] >> (descriptor) % 32 & 1))

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
