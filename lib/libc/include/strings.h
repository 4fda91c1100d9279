/* The string functions that came from BSD. */
#pragma once

#include <features.h>

#define __need_size_t
#include <stddef.h>

int strcasecmp(const char *, const char *);
int strncasecmp(const char *, const char *, size_t);
int ffs(int);

#if defined __USE_MISC || !defined __USE_XOPEN2K8
int bcmp(const void *, const void *, size_t);
void bcopy(const void *, void *, size_t);
void bzero(void *, size_t);
char *index(const char *, int);
char *rindex(const char *, int);
#endif
