/* Mutexes that care who holds them: error-checking, recursive and robust ones, and those with a priority ceiling. */
#include "mutex.h"

/* A thread keeps a list of the mutexes of these kinds that it holds. */
#define MUTEX_IS_TRACKED (MUTEX_ROBUST | MUTEX_HAS_CEILING)

static int state_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site)
{
    if (mutex->kind & MUTEX_INHERITS)
        return mutex_inherit_lock(mutex, may_wait, timeout, site);
    return may_wait ? mutex_plain_lock(mutex, timeout, site) : mutex_plain_try(mutex, site);
}

static void state_unlock(struct mutex *mutex)
{
    if (mutex->kind & MUTEX_INHERITS)
        mutex_inherit_unlock(mutex);
    else
        mutex_plain_unlock(mutex);
}

static int mutex_ceiling(const struct mutex *mutex)
{
    return mutex->kind & MUTEX_HAS_CEILING ? kind_ceiling(mutex->kind) : 0;
}

/* Runs the caller at the highest ceiling among the mutexes that it holds, or at `at_least`. */
static void ceiling_update(int at_least)
{
    struct thread *self = thread_current();
    int ceiling = at_least;

    for (const struct mutex *held = self->tracked_mutexes; held != NULL; held = held->next_tracked)
        if (mutex_ceiling(held) > ceiling)
            ceiling = mutex_ceiling(held);
    if (ceiling != self->ceiling) {
        self->ceiling = ceiling;
        scheduling_apply(self);
    }
}

static int tracked_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site)
{
    struct thread *self = thread_current();

    if ((mutex->kind & MUTEX_HAS_CEILING) && self->priority > mutex_ceiling(mutex))
        return EINVAL;
    /* Rising first leaves no moment in which we hold the mutex and one of its other users could preempt us. */
    ceiling_update(mutex_ceiling(mutex));

    int error = state_lock(mutex, may_wait, timeout, site);
    if (error == 0 && (mutex->kind & MUTEX_UNRECOVERABLE)) {
        state_unlock(mutex);
        error = ENOTRECOVERABLE;
    } else if (error == 0) {
        mutex->next_tracked = self->tracked_mutexes;
        self->tracked_mutexes = mutex;
        error = mutex->kind & MUTEX_INCONSISTENT ? EOWNERDEAD : 0;
    }
    ceiling_update(0);
    return error;
}

static void tracked_unlock(struct mutex *mutex)
{
    struct mutex **link = &thread_current()->tracked_mutexes;

    while (*link != NULL && *link != mutex)
        link = &(*link)->next_tracked;
    if (*link != NULL)
        *link = mutex->next_tracked;
    state_unlock(mutex);
    ceiling_update(0);
}

int mutex_checked_lock(struct mutex *mutex, bool may_wait, const struct timeout *timeout, uintptr_t site)
{
    int type = mutex->kind & MUTEX_TYPE;

    if (mutex->kind & MUTEX_DESTROYED)
        return EINVAL;
    if (type == PTHREAD_MUTEX_ERRORCHECK && mutex_is_mine(mutex))
        return may_wait ? EDEADLK : EBUSY;
    if (type == PTHREAD_MUTEX_RECURSIVE && mutex_is_mine(mutex)) {
        if (mutex->depth == UINT32_MAX)
            return EAGAIN;
        mutex->depth++;
        return 0;
    }
    if (mutex->kind & MUTEX_IS_TRACKED)
        return tracked_lock(mutex, may_wait, timeout, site);
    return state_lock(mutex, may_wait, timeout, site);
}

int mutex_checked_unlock(struct mutex *mutex)
{
    if (mutex->kind & MUTEX_DESTROYED)
        return EINVAL;
    if (!mutex_is_mine(mutex) && (mutex->kind & MUTEX_IS_CHECKED) != PTHREAD_MUTEX_ADAPTIVE_NP)
        return EPERM;
    if (mutex->depth > 0) {
        mutex->depth--;
        return 0;
    }
    if (mutex->kind & MUTEX_INCONSISTENT)
        mutex->kind |= MUTEX_UNRECOVERABLE;
    if (mutex->kind & MUTEX_IS_TRACKED)
        tracked_unlock(mutex);
    else
        state_unlock(mutex);
    return 0;
}

void mutexes_abandon(void)
{
    for (struct mutex *held = thread_current()->tracked_mutexes, *next; held != NULL; held = next) {
        next = held->next_tracked;
        if (held->kind & MUTEX_ROBUST) {
            held->kind |= MUTEX_INCONSISTENT;
            held->depth = 0;
            tracked_unlock(held);
        }
    }
}

int pthread_mutex_consistent(pthread_mutex_t *mutex)
{
    struct mutex *inside = mutex_of(mutex);

    if (!(inside->kind & MUTEX_INCONSISTENT) || !mutex_is_mine(inside))
        return EINVAL;
    inside->kind &= ~MUTEX_INCONSISTENT;
    return 0;
}

int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling)
{
    if (!(mutex_of(mutex)->kind & MUTEX_HAS_CEILING))
        return EINVAL;
    *ceiling = mutex_ceiling(mutex_of(mutex));
    return 0;
}

int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *earlier)
{
    struct mutex *inside = mutex_of(mutex);
    bool was_mine = mutex_is_mine(inside);

    if (!(inside->kind & MUTEX_HAS_CEILING) || !scheduling_is_valid(SCHED_FIFO, ceiling))
        return EINVAL;
    if (!was_mine)
        mutex_plain_lock(inside, NULL, CALLER_ADDRESS());
    if (earlier != NULL)
        *earlier = mutex_ceiling(inside);
    inside->kind = (inside->kind & ~MUTEX_CEILING) | (uint32_t)ceiling << MUTEX_CEILING_SHIFT;
    if (!was_mine)
        mutex_plain_unlock(inside);
    ceiling_update(0);
    return 0;
}
