/* A node is a thing that can be opened: a RAM file, a folder, a pipe or a device. It lives while it has a name or is
 * open.
 *
 *     descriptor  ->  file                    ->  node  <-  name
 *     per process     one for each open();        the bytes themselves
 *                     dup and fork share it
 */
#pragma once

#include "abi/file.h"
#include "fs/contents.h"
#include "fs/pipe.h"

enum { LABEL_SIZE = 48 };

struct file;

/* One read or write: `length` bytes of the program's memory at `buffer`. */
struct transfer {
    uintptr_t buffer;
    size_t length;
    uint32_t *offset; /* guarded by the node's lock, and moved past the bytes */
};

/* All may sleep. Read and write return a count or -errno; open and close may be NULL. */
struct node_kind {
    enum mode_bits type;
    bool can_seek;
    int (*read)(struct file *file, struct transfer transfer);
    int (*write)(struct file *file, struct transfer transfer);
    int (*open)(struct file *file);
    void (*close)(struct file *file);
};

struct node {
    const struct node_kind *kind;
    uint32_t number;
    char label[LABEL_SIZE]; /* for reports: the name that it was made under */
    _Atomic int references; /* its names and its files */
    _Atomic int name_count;
    _Atomic uint32_t permissions;

    struct sleeplock lock; /* guards the next two, and the offsets of its files */
    struct contents contents;
    uint64_t modified;

    struct pipe pipe;
    struct condvar unlocked; /* one of its file locks has gone; belongs to lock_table.c */
};

extern _Atomic uint32_t node_next_number;

/* Both leave it with one reference. The second returns NULL if memory runs out. */
void node_init(struct node *node, const struct node_kind *kind, const char *label, uint32_t permissions);
struct node *node_create(const struct node_kind *kind, const char *label, uint32_t permissions);

/* The caller must have a reference already, or hold the lock of something that has. */
static inline struct node *node_share(struct node *node)
{
    node->references++;
    return node;
}

void node_release(struct node *node);

struct file_status node_status(struct node *node);

/* What a transfer returns when it meets an error: the bytes that it has moved count for more. */
static inline int transfer_result(size_t done, int error)
{
    return done > 0 ? (int)done : error;
}
