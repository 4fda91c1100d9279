/* A file is what one call of open() makes, POSIX's "open file description": a node, an offset and some flags.
 * The descriptors that dup and fork make from it all share these, and its flock.
 */
#pragma once

#include "fs/lock_table.h"
#include "fs/node.h"

struct file {
    struct node *node;
    _Atomic int references; /* its descriptors, and the system calls that are using it */
    _Atomic uint32_t flags; /* enum open_flag; the access never changes */
    uint32_t offset;        /* guarded by the node's lock */
    struct lock_owner flock_owner;
};

/* Returns 0 with one reference in *result, or -errno. A named pipe makes it wait for the other side. */
int file_open(struct file **result, struct node *node, uint32_t flags);

/* The caller must have a reference already, or hold the lock of a table that has. Never sleeps. */
static inline struct file *file_share(struct file *file)
{
    file->references++;
    return file;
}

/* The last one closes the file, which may sleep. */
void file_release(struct file *file);

static inline bool file_can_read(const struct file *file)
{
    return (file->flags & OPEN_ACCESS) != OPEN_WRITE;
}

static inline bool file_can_write(const struct file *file)
{
    return (file->flags & OPEN_ACCESS) != OPEN_READ;
}

/* These three return a count or an offset, or -errno. */
int file_read(struct file *file, struct transfer transfer);
int file_write(struct file *file, struct transfer transfer);
int file_seek(struct file *file, int32_t distance, enum seek_origin origin);

/* The offset that an origin stands for, or -EINVAL. Needs the node's lock. */
int file_origin(const struct file *file, enum seek_origin origin);
