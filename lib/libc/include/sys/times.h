/* CPU time in ticks of sysconf(_SC_CLK_TCK). All of it counts as user time, and children's is not kept. */
#pragma once

#include <bits/types.h>

struct tms {
    clock_t tms_utime, tms_stime, tms_cutime, tms_cstime;
};

clock_t times(struct tms *);
