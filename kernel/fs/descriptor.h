/* A process's descriptors, each of which is one of the console's three streams. */
#pragma once

#include "sync/spinlock.h"

enum { CONSOLE_STREAMS = 3 };

struct descriptors {
    bool is_open[CONSOLE_STREAMS];
};

static inline void descriptors_init(struct descriptors *descriptors)
{
    *descriptors = (struct descriptors){0};
}

/* Opens 0, 1 and 2. Returns 0 or -ENOMEM. */
static inline int descriptors_open_console(struct descriptors *descriptors)
{
    *descriptors = (struct descriptors){{true, true, true}};
    return 0;
}

static inline void descriptors_copy(struct descriptors *to, struct descriptors *from)
{
    *to = *from;
}

static inline void descriptors_close_all(struct descriptors *descriptors)
{
    descriptors_init(descriptors);
}

/* Whether it is the console stream of the same number. Never sleeps. */
static inline bool descriptor_is_console(struct descriptors *descriptors, int descriptor)
{
    return descriptor >= 0 && descriptor < CONSOLE_STREAMS && descriptors->is_open[descriptor];
}
