/* The table of file locks: a monitor, from one sleep lock and a condition variable for each node.
 *
 * A lock is a range of a node's bytes, shared or exclusive, with an owner. flock.c and record_lock.c are two sets of
 * rules over this one table. They differ in who the owner is, and neither sees the other's locks.
 */
#pragma once

#include "abi/file.h"
#include "sync/condvar.h"

enum { FILE_LOCK_LIMIT = 4096 };

/* A range that ends here covers all that the file may ever grow to. */
#define LOCK_END_OF_ALL ((uint32_t)INT32_MAX + 1)

/* Part of whatever can own locks. An owner is known by this address. */
struct lock_owner {
    uint64_t last_search; /* belongs to the search for a cycle */
};

enum lock_family { FAMILY_FLOCK, FAMILY_RECORD };

/* A lock that is held, or a request for one. */
struct file_lock {
    struct link link;
    struct node *node; /* no reference: closing removes the lock before the node can go */
    enum lock_family family;
    struct lock_owner *owner;
    enum lock_mode mode;
    uint32_t start, end; /* `end` is the first byte that it leaves out */

    /* Who asked for it, and where. */
    int pid, tid;
    const struct module *program;
    uintptr_t site;

    uint64_t last_search;
};

extern struct sleeplock lock_table_lock; /* guards both lists and all that is in them; all below need it */
extern struct list held_locks, waiting_requests;

static inline bool lock_is_in_way(const struct file_lock *held, const struct file_lock *request)
{
    return held->node == request->node && held->family == request->family && held->owner != request->owner &&
           held->start < request->end && request->start < held->end &&
           (held->mode == LOCK_MODE_EXCLUSIVE || request->mode == LOCK_MODE_EXCLUSIVE);
}

/* Of the locks in the way, the one that starts first; NULL if the request can be granted. */
const struct file_lock *lock_table_find_obstacle(const struct file_lock *request);

/* Sleeps until something about the node's locks has changed. Returns 0 or -EINTR. */
int lock_table_wait(struct file_lock *request, const struct file_lock *obstacle);

/* Gives the owner's locks the request's mode over its range, splitting and merging them as needed. Nothing may be in
 * the way. Returns 0, or -ENOLCK with nothing changed; removing a whole lock cannot fail.
 */
int lock_table_apply(const struct file_lock *request);
