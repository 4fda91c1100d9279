/* Folder listings, which shared course headers mention. No call is defined. */
#pragma once

#include <limits.h>

typedef struct __dirstream DIR;

struct dirent {
    unsigned long d_ino;
    unsigned char d_type;
    char d_name[NAME_MAX + 1];
};

DIR *opendir(const char *);
struct dirent *readdir(DIR *);
int closedir(DIR *);
