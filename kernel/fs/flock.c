/* The rules of flock. */
#include "fs/flock.h"

static bool is_held_already(const struct file_lock *request)
{
    list_for_each (held, &held_locks, struct file_lock, link)
        if (held->owner == request->owner)
            return held->mode == request->mode;
    return false;
}

static int flock_take(struct file_lock *request, bool may_wait)
{
    struct file_lock unlock = *request;
    unlock.mode = LOCK_MODE_NONE;
    while (!is_held_already(request)) {
        /* Conversion is not atomic: the old lock goes first. Otherwise two holders of a shared lock that both wanted
         * an exclusive one would wait for each other.
         */
        lock_table_apply(&unlock);
        const struct file_lock *obstacle = lock_table_find_obstacle(request);
        if (obstacle == NULL)
            return lock_table_apply(request);
        int error = may_wait ? lock_table_wait(request, obstacle) : -EAGAIN;
        if (error < 0)
            return error;
    }
    return 0;
}

int flock_apply(struct file *file, uint32_t operation)
{
    struct file_lock request = {
        .node = file->node, .family = FAMILY_FLOCK, .owner = &file->flock_owner, .end = LOCK_END_OF_ALL};
    uint32_t action = operation & ~(uint32_t)FLOCK_NO_WAIT;
    if (action != FLOCK_SHARED && action != FLOCK_EXCLUSIVE && action != FLOCK_UNLOCK)
        return -EINVAL;
    request.mode = action == FLOCK_SHARED      ? LOCK_MODE_SHARED
                   : action == FLOCK_EXCLUSIVE ? LOCK_MODE_EXCLUSIVE
                                               : LOCK_MODE_NONE;

    sleeplock_acquire(&lock_table_lock);
    int result = action == FLOCK_UNLOCK ? lock_table_apply(&request) : flock_take(&request, action == operation);
    sleeplock_release(&lock_table_lock);
    return result;
}
