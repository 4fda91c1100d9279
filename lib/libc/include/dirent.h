/* The types of folder listings, which shared course headers mention. There are no folders, and no call exists. */
#pragma once

#include <limits.h>

typedef struct __dirstream DIR;

struct dirent {
    unsigned long d_ino;
    unsigned char d_type;
    char d_name[NAME_MAX + 1];
};
