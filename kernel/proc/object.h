/* Kernel objects: the primitives of kernel/sync, wrapped so that programs can be trusted with them.
 *
 * A misuse that would panic in the kernel is an error here. A thread that exits gives up the locks that it holds.
 */
#pragma once

#include "proc/program_spinlock.h"
#include "proc/task.h"
#include "sync/condvar.h"
#include "sync/rwlock.h"
#include "sync/semaphore.h"

enum { OBJECT_NAME_SIZE = 64 };

struct object {
    enum object_kind kind;
    int handle;
    char name[OBJECT_NAME_SIZE];
    struct link link;       /* in `objects` */
    _Atomic int references; /* handles, calls in progress and holds: these keep it alive */
    _Atomic int claims;     /* waiters and holders: these keep it from being destroyed */
    union {
        struct program_spinlock spinlock;
        struct sleeplock sleeplock;
        struct semaphore semaphore;
        struct condvar condvar;
        struct rwlock rwlock;
    };
};

extern struct list objects; /* guarded by process_lock */

/* Returns a handle, or -errno. */
int object_create(enum object_kind kind, const char *name, int argument);

/* Drops a reference. It may sleep, and process_lock must not be held. */
void object_put(struct object *object);

/* In each of these the caller has a reference and, if it waits, a claim. A lock that is acquired keeps both. */
int object_acquire(struct object *lock, bool is_shared, uint64_t deadline);
int object_release(struct object *lock);
int object_semaphore_wait(struct object *semaphore, uint64_t deadline);
int object_condvar_wait(struct object *condvar, struct object *lock, uint64_t deadline);

/* A condition wait takes its lock back in a sleep that nothing interrupts, and another process may keep that lock for
 * ever. If this doomed task is in that sleep, it goes on without the lock.
 */
void object_condvar_abandon(const struct task *task);

/* Releases every lock that the calling task holds. */
void object_release_all(void);

/* The task's hold on the object, or NULL. */
const struct hold *object_hold(const struct task *task, const struct object *object);

/* For reports: what the task was seen waiting for, or NULL. */
const struct object *object_awaited(const struct task *task);
const char *object_kind_name(enum object_kind kind);
uint32_t object_contentions(const struct object *object);
