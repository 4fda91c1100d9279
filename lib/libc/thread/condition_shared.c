/* The condition variable between processes, which cannot reach each other's stacks to form a list.
 *
 * A waiter draws a ticket, and a signal calls the oldest one. All waiters sleep on the same word, so a signal wakes
 * them all inside the library, but only the one whose ticket was called returns.
 */
#include "condition.h"

#define ABANDONED_BITS 64

static bool ticket_is_called(const struct condition *condition, uint32_t ticket)
{
    return (int32_t)(ticket - condition->oldest_ticket) < 0;
}

/* Needs the guard. Calls the oldest ticket, and passes over the abandoned ones behind it. */
static void ticket_call_oldest(struct condition *condition)
{
    do {
        condition->oldest_ticket++;
        condition->abandoned >>= 1;
    } while (condition->abandoned & 1);
}

/* Needs the guard. */
static void ticket_mark_abandoned(struct condition *condition, uint32_t ticket)
{
    /* With no room to mark the ticket, the oldest waiters get a spurious wakeup, which POSIX allows. */
    if (ticket - condition->oldest_ticket >= ABANDONED_BITS) {
        while (ticket - condition->oldest_ticket >= ABANDONED_BITS)
            ticket_call_oldest(condition);
        word_wake_all(&condition->oldest_ticket);
    }
    condition->abandoned |= (uint64_t)1 << (ticket - condition->oldest_ticket);
    if (condition->abandoned & 1)
        ticket_call_oldest(condition);
}

/* Returns false if the ticket was called first. */
static bool ticket_abandon(struct condition *condition, uint32_t ticket)
{
    library_lock_acquire(&condition->guard);
    bool is_in_time = !ticket_is_called(condition, ticket);
    if (is_in_time && ticket + 1 == condition->next_ticket)
        condition->next_ticket--;
    else if (is_in_time)
        ticket_mark_abandoned(condition, ticket);
    library_lock_release(&condition->guard);
    return is_in_time;
}

int shared_condition_sleep(struct condition *condition, struct mutex *mutex, const struct wait *wait)
{
    library_lock_acquire(&condition->guard);
    uint32_t ticket = condition->next_ticket++;
    visitors_enter(&condition->visitors);
    library_lock_release(&condition->guard);

    int unlock_error = mutex_unlock(mutex);
    int error = unlock_error;
    while (error == 0 || error == EINTR) {
        uint32_t oldest = condition->oldest_ticket;
        if (ticket_is_called(condition, ticket))
            break;
        error = word_wait(&condition->oldest_ticket, oldest, wait);
    }
    if (error == 0 || !ticket_abandon(condition, ticket))
        error = unlock_error;
    visitors_leave(&condition->visitors);
    return error;
}

static bool condition_has_waiters(const struct condition *condition)
{
    return condition->oldest_ticket != condition->next_ticket;
}

void shared_condition_wake(struct condition *condition, bool wakes_all)
{
    if (!condition_has_waiters(condition))
        return;
    library_lock_acquire(&condition->guard);
    while (condition_has_waiters(condition)) {
        ticket_call_oldest(condition);
        if (!wakes_all)
            break;
    }
    library_lock_release(&condition->guard);
    word_wake_all(&condition->oldest_ticket);
}

int shared_condition_destroy(struct condition *condition)
{
    library_lock_acquire(&condition->guard);
    bool is_busy = condition_has_waiters(condition);
    library_lock_release(&condition->guard);
    if (is_busy)
        return EBUSY;
    visitors_wait_until_gone(&condition->visitors);
    return 0;
}
