/* The names of the system and the machine. */
#pragma once

#include <features.h>

struct utsname {
    char sysname[65], nodename[65], release[65], version[65], machine[65];
};

int uname(struct utsname *);
