/* What the POSIX and System V forms of shared memory have in common. */
#pragma once

#include <fcntl.h>

#include "libc/internal.h"

#define SHARED_FOLDER "/dev/shm/"

/* Unlike open, this is no cancellation point. */
static inline int path_open(const char *path, int flags, mode_t mode)
{
    return errno_result(system_call(SYS_OPEN, (uintptr_t)path, flags | O_CLOEXEC, mode));
}
