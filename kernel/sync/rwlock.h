/* The readers-writer lock: any number of readers, or one writer. The policy says who goes when both kinds want it.
 *
 *   RWLOCK_READERS_FIRST  A reader waits only for a writer that is inside. Writers can starve.
 *   RWLOCK_WRITERS_FIRST  A reader waits while any writer is inside or waiting. Readers can starve.
 *   RWLOCK_FAIR           They take turns: one writer, then all the readers that wait, and so on. Nobody starves.
 *
 * Writers of one priority go in the order they came, and a more urgent one goes before them. A holder may sleep, but
 * must not take it again. Not for interrupt handlers.
 */
#pragma once

#include "abi/syscall.h"
#include "sched/waitqueue.h"

struct rwlock {
    struct spinlock guard; /* guards the next four */
    int readers;           /* how many are inside */
    struct thread *writer; /* the one inside, or NULL */
    struct waitqueue waiting_readers, waiting_writers;
    enum rwlock_policy policy;
    const char *name;
};

void rwlock_init(struct rwlock *lock, const char *name, enum rwlock_policy policy);

/* These return 0 with the lock, or -ETIMEDOUT or -EINTR without it. With NO_WAIT they are the try forms. */
int rwlock_read_until(struct rwlock *lock, uint64_t deadline);
int rwlock_write_until(struct rwlock *lock, uint64_t deadline);

/* For readers and the writer alike. */
void rwlock_release(struct rwlock *lock);

static inline void rwlock_read(struct rwlock *lock)
{
    rwlock_read_until(lock, WAIT_FOREVER);
}

static inline void rwlock_write(struct rwlock *lock)
{
    rwlock_write_until(lock, WAIT_FOREVER);
}
