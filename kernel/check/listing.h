/* The shell's lists of programs, threads and locks. */
#pragma once

#include "abi/syscall.h"

/* Returns 0, or -EINVAL. */
int listing_show(enum listing listing);
