/* The pipe: the bounded buffer of the textbooks, from one sleep lock and a condition variable for each side.
 *
 * It adds one thing to them: it counts who is left on each side. A reader with no writer gets the end of the file, and
 * a writer with no reader gets -EPIPE, where the textbook's would sleep for ever.
 */
#pragma once

#include "sync/condvar.h"

/* A write of up to PIPE_ATOMIC_SIZE bytes is never mixed with another. */
enum { PIPE_CAPACITY = 65536, PIPE_ATOMIC_SIZE = 4096 };

struct pipe_side {
    int open_count;        /* of files, not of descriptors */
    uint32_t arrivals;     /* how many have ever been opened */
    struct condvar may_go; /* where this side sleeps */
};

struct pipe {
    struct sleeplock lock; /* guards all below */
    char *buffer;          /* a ring; NULL while nobody has the pipe open */
    size_t first, count;   /* where the oldest byte is, and how many there are */
    struct pipe_side readers, writers;
};

extern const struct node_kind pipe_kind;

struct file;

void pipe_init(struct pipe *pipe);

/* Makes a pipe with no name, and opens its reading and its writing end. Returns 0 or -ENOMEM. */
int pipe_create(struct file *ends[2], uint32_t flags);
