/* The types of folder listings, which shared course headers mention. None of the calls exists. */
#pragma once

#include <limits.h>

typedef struct __dirstream DIR;

struct dirent {
    unsigned long d_ino;
    unsigned char d_type;
    char d_name[NAME_MAX + 1];
};
