/* The inside of a pthread_mutex_t. */
#pragma once

#include "wait.h"

enum mutex_state {
    MUTEX_FREE,
    MUTEX_LOCKED,
    MUTEX_CONTENDED, /* locked, and somebody may be asleep on it */
};

/* The bits of a mutex's kind. */
#define MUTEX_TYPE          0x00003 /* PTHREAD_MUTEX_NORMAL and so on */
#define MUTEX_ROBUST        0x00010
#define MUTEX_INHERITS      0x00020
#define MUTEX_HAS_CEILING   0x00040
#define MUTEX_SHARED        0x00080
#define MUTEX_CEILING       0x0FF00
#define MUTEX_CEILING_SHIFT 8
#define MUTEX_INCONSISTENT  0x10000 /* robust, and a holder has died */
#define MUTEX_UNRECOVERABLE 0x20000 /* and the next holder did not repair it */
#define MUTEX_DESTROYED     0x40000

/* The kinds that need more than the plain lock: see mutex_checked.c. */
#define MUTEX_IS_CHECKED (MUTEX_TYPE | MUTEX_ROBUST | MUTEX_INHERITS | MUTEX_HAS_CEILING | MUTEX_DESTROYED)

/* The mutex itself guards all but its state. */
struct mutex {
    _Atomic uint32_t state;
    struct holder_notes holder;
    uint32_t kind;
    uint32_t depth; /* how often the holder of a recursive mutex has locked it again */
    struct mutex *next_tracked;
};

_Static_assert(sizeof(struct mutex) == sizeof(pthread_mutex_t), "struct mutex lies over pthread_mutex_t");

static inline struct mutex *mutex_of(const pthread_mutex_t *mutex)
{
    return (struct mutex *)mutex;
}

static inline bool mutex_is_mine(const struct mutex *mutex)
{
    return mutex->holder.tid == thread_current()->notes.tid;
}

/* A ceiling that was never set is the lowest real-time priority. */
static inline int kind_ceiling(uint32_t kind)
{
    return kind & MUTEX_CEILING ? (int)(kind & MUTEX_CEILING) >> MUTEX_CEILING_SHIFT : 1;
}

/* Locking and unlocking a mutex of any kind. `site` is the user's call, for reports. */
int mutex_lock(struct mutex *mutex, const struct timeout *timeout, uintptr_t site);
int mutex_try(struct mutex *mutex, uintptr_t site);
int mutex_unlock(struct mutex *mutex);

/* The plain lock, which pays no attention to the kind. */
int mutex_plain_try(struct mutex *mutex, uintptr_t site);
int mutex_plain_lock(struct mutex *mutex, const struct timeout *timeout, uintptr_t site);
void mutex_plain_unlock(struct mutex *mutex);

int mutex_checked_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site);
int mutex_checked_unlock(struct mutex *mutex);

/* The lock with priority inheritance, whose state is not an enum mutex_state but is 0 when free all the same. */
int mutex_inherit_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site);
void mutex_inherit_unlock(struct mutex *mutex);
