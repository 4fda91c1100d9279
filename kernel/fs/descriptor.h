/* A process's descriptors: small numbers that stand for files.
 *
 * A system call takes its own reference to the file, so another thread may close the descriptor under it. The table's
 * lock is held only to move pointers; a file is closed after that lock is released, because closing may sleep.
 */
#pragma once

#include "abi/layout.h"
#include "fs/file.h"

struct descriptors {
    struct spinlock lock; /* guards the next three */
    struct file *files[DESCRIPTOR_LIMIT];
    bool is_taken[DESCRIPTOR_LIMIT]; /* with no file, it is reserved for a call that is under way */
    bool closes_on_exec[DESCRIPTOR_LIMIT];

    volatile uint32_t umask;
    struct lock_owner record_owner;
};

void descriptors_init(struct descriptors *descriptors);

/* Opens 0, 1 and 2. Returns 0 or -ENOMEM. */
int descriptors_open_console(struct descriptors *descriptors);

/* For fork: the two tables share their files. Record locks stay behind. */
void descriptors_copy(struct descriptors *to, struct descriptors *from);

void descriptors_close_all(struct descriptors *descriptors);
void descriptors_close_for_exec(struct descriptors *descriptors);

/* Opening takes two steps, so that a full table is found before anything is created. The first returns the lowest free
 * descriptor from `lowest` on, or -EMFILE. The second takes over the caller's reference, or with NULL gives it back.
 */
int descriptor_reserve(struct descriptors *descriptors, int lowest);
void descriptor_fill(struct descriptors *descriptors, int descriptor, struct file *file, bool closes_on_exec);

/* Its file with a new reference, or NULL. */
struct file *descriptor_file(struct descriptors *descriptors, int descriptor);

/* Closes what the descriptor was and makes it one more for `file`, as one step. Returns it, -EBADF or -EBUSY. */
int descriptor_replace(struct descriptors *descriptors, int descriptor, struct file *file, bool closes_on_exec);

/* Returns 0 or -EBADF. */
int descriptor_close(struct descriptors *descriptors, int descriptor);

/* For a descriptor in range. */
bool descriptor_closes_on_exec(struct descriptors *descriptors, int descriptor);
void descriptor_set_close_on_exec(struct descriptors *descriptors, int descriptor, bool closes_on_exec);

/* Whether it is the console stream of the same number. Never sleeps. */
bool descriptor_is_console(struct descriptors *descriptors, int descriptor);

/* The lowest descriptor whose file passes the test, or -1. The test runs under a spinlock. */
int descriptor_find(struct descriptors *descriptors, bool (*test)(const struct file *, uintptr_t), uintptr_t wanted);
