/* A program made ready to run: a new address space with its segments, its stack and its arguments. */
#pragma once

#include "proc/process.h"

struct image {
    struct address_space *space;
    uintptr_t entry, stack;
    uintptr_t end; /* of its segments */
};

/* Returns 0, or -ENOEXEC, -E2BIG or -ENOMEM with nothing left behind. */
int image_load(struct image *image, const struct module *program, struct strings arguments, struct strings environment);
