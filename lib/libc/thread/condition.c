/* The condition variable: a queue of waiters, each of which sleeps on a word of its own.
 *
 * A signal goes to one particular waiter, the one that has waited longest among the most urgent. So a latecomer cannot
 * steal it, it cannot be lost, and nobody wakes without one.
 */
#include "condition.h"

#include "cancel.h"

enum { WAITER_AWAKE, WAITER_ASLEEP, WAITER_SIGNALLED };

/* Lives on the waiter's stack. */
struct waiter {
    struct waiter *previous, *next;
    struct condition *condition;
    struct mutex *mutex;
    int priority;
    atomic_bool is_claimed; /* by a signaller, or by the waiter when it gives up: the winner takes it off the queue */
    _Atomic uint32_t state;
};

/* Makes two waiters neighbours. NULL stands for an end of the queue. */
static void queue_link(struct condition *condition, struct waiter *before, struct waiter *after)
{
    if (before != NULL)
        before->next = after;
    else
        atomic_store_explicit(&condition->first, after, memory_order_relaxed);
    if (after != NULL)
        after->previous = before;
    else
        condition->last = before;
}

static void waiter_join(struct condition *condition, struct waiter *waiter)
{
    library_lock_acquire(&condition->guard);
    struct waiter *before = condition->last, *after = NULL;
    while (before != NULL && before->priority < waiter->priority) {
        after = before;
        before = before->previous;
    }
    queue_link(condition, waiter, after);
    queue_link(condition, before, waiter);
    library_lock_release(&condition->guard);
}

/* Returns false if a signal came first. Then the condition variable may be gone already, and is not touched. */
static bool waiter_withdraw(struct condition *condition, struct waiter *waiter)
{
    if (atomic_exchange(&waiter->is_claimed, true))
        return false;
    library_lock_acquire(&condition->guard);
    queue_link(condition, waiter->previous, waiter->next);
    if (condition->is_being_destroyed)
        word_wake_all(&condition->first);
    library_lock_release(&condition->guard);
    return true;
}

static ALWAYS_INLINE int waiter_sleep(struct waiter *waiter, const struct wait *wait)
{
    uint32_t expected = WAITER_AWAKE;

    atomic_compare_exchange_strong(&waiter->state, &expected, WAITER_ASLEEP);
    while (waiter->state != WAITER_SIGNALLED) {
        int error = word_wait(&waiter->state, WAITER_ASLEEP, wait);
        if (error != 0 && error != EINTR)
            return error;
    }
    return 0;
}

/* Returns false if a signal was on its way. The waiter then takes it, which keeps it from being lost. */
static bool waiter_give_up(struct waiter *waiter)
{
    if (waiter_withdraw(waiter->condition, waiter))
        return true;
    waiter_sleep(waiter, &(struct wait){.kind = ADDRESS_CONDITION, .object = waiter->condition});
    return false;
}

/* For a signal handler that calls pthread_exit in mid-sleep: the queue must not keep pointing into a dead stack. */
static void waiter_abandon(void *argument)
{
    struct waiter *waiter = argument;

    waiter_give_up(waiter);
    if (!mutex_is_mine(waiter->mutex))
        mutex_lock(waiter->mutex, NULL, 0);
}

static int condition_sleep(struct condition *condition, struct mutex *mutex, const struct wait *wait)
{
    struct waiter waiter = {.condition = condition, .mutex = mutex, .priority = thread_current()->priority};
    struct __cleanup cleanup;

    /* Joining the queue before unlocking is what makes "unlock and sleep" one step to every signaller. */
    waiter_join(condition, &waiter);
    cleanup_push(&cleanup, waiter_abandon, &waiter);
    int unlock_error = mutex_unlock(mutex);
    int error = unlock_error != 0 ? unlock_error : waiter_sleep(&waiter, wait);
    cleanup_remove(&cleanup);
    return error == 0 || waiter_give_up(&waiter) ? error : unlock_error;
}

int condition_wait(struct condition *condition, struct mutex *mutex, const struct timeout *timeout, uintptr_t site)
{
    struct wait wait = {ADDRESS_CONDITION, condition, NULL, timeout, .is_cancellable = true};
    uint64_t unused;

    if (timeout != NULL && (!clock_can_time_waits(timeout->clock) || !timespec_to_wait(timeout->when, &unused)))
        return EINVAL;

    cancel_postpone();
    int error = condition->attr.__shared ? shared_condition_sleep(condition, mutex, &wait)
                                         : condition_sleep(condition, mutex, &wait);
    /* Even a cancelled waiter takes the mutex back, for its cleanup handlers. */
    int lock_error = error == EPERM || error == EINVAL ? 0 : mutex_lock(mutex, NULL, site);
    if (error == ECANCELED)
        cancel_act();
    cancel_resume();
    return lock_error != 0 ? lock_error : error;
}

static NEVER_INLINE void queue_wake(struct condition *condition, bool wakes_all)
{
    struct waiter *chosen = NULL, **end = &chosen;

    library_lock_acquire(&condition->guard);
    for (struct waiter *waiter = condition->first; waiter != NULL; waiter = waiter->next) {
        if (atomic_exchange(&waiter->is_claimed, true))
            continue;
        queue_link(condition, waiter->previous, waiter->next);
        *end = waiter;
        end = &waiter->next;
        if (!wakes_all)
            break;
    }
    *end = NULL;
    library_lock_release(&condition->guard);

    /* We are done with the condition variable before any waiter can return and destroy it. */
    while (chosen != NULL) {
        struct waiter *waiter = chosen;
        chosen = waiter->next;
        if (atomic_exchange(&waiter->state, WAITER_SIGNALLED) == WAITER_ASLEEP)
            word_wake_one(&waiter->state);
    }
}

static ALWAYS_INLINE int condition_wake(struct condition *condition, bool wakes_all)
{
    if (condition->first != NULL)
        queue_wake(condition, wakes_all);
    else if (condition->attr.__shared)
        shared_condition_wake(condition, wakes_all);
    return 0;
}

int pthread_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attr)
{
    *condition_of(cond) = (struct condition){.attr = attr != NULL ? *attr : (pthread_condattr_t){0}};
    return 0;
}

static bool queue_has_unclaimed(const struct condition *condition)
{
    for (const struct waiter *waiter = condition->first; waiter != NULL; waiter = waiter->next)
        if (!waiter->is_claimed)
            return true;
    return false;
}

int pthread_cond_destroy(pthread_cond_t *cond)
{
    struct condition *condition = condition_of(cond);
    struct waiter *first;

    if (condition->attr.__shared)
        return shared_condition_destroy(condition);

    /* Waiters that have just given up are passed over by a broadcast, and still have to take themselves off. */
    library_lock_acquire(&condition->guard);
    while ((first = condition->first) != NULL && !queue_has_unclaimed(condition)) {
        condition->is_being_destroyed = true;
        library_lock_release(&condition->guard);
        word_wait(&condition->first, (uintptr_t)first, &(struct wait){.kind = ADDRESS_LIBRARY, .object = cond});
        library_lock_acquire(&condition->guard);
    }
    condition->is_being_destroyed = false;
    library_lock_release(&condition->guard);
    return first != NULL ? EBUSY : 0;
}

int pthread_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return condition_wait(condition_of(cond), mutex_of(mutex), NULL, CALLER_ADDRESS());
}

int pthread_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *when)
{
    struct timeout timeout = {condition_of(cond)->attr.__clock, when};

    return condition_wait(condition_of(cond), mutex_of(mutex), &timeout, CALLER_ADDRESS());
}

int pthread_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when)
{
    return condition_wait(condition_of(cond), mutex_of(mutex), &(struct timeout){clock, when}, CALLER_ADDRESS());
}

int pthread_cond_signal(pthread_cond_t *cond)
{
    return condition_wake(condition_of(cond), false);
}

int pthread_cond_broadcast(pthread_cond_t *cond)
{
    return condition_wake(condition_of(cond), true);
}
