/* The rules of record locks. */
#include "fs/record_lock.h"

/* Turns a program's origin, start and length into a range. Returns 0 or -errno. */
static int request_make(struct file_lock *request, struct lock_owner *owner, struct file *file,
                        const struct record_request *record)
{
    sleeplock_acquire(&file->node->lock);
    int origin = file_origin(file, (enum seek_origin)record->origin);
    sleeplock_release(&file->node->lock);

    int64_t here = (int64_t)origin + record->start, there = here + record->length;
    int64_t start = record->length < 0 ? there : here;
    int64_t end = record->length < 0 ? here : record->length > 0 ? there : LOCK_END_OF_ALL;
    if (origin < 0 || start < 0 || record->mode < 0 || record->mode > LOCK_MODE_NONE)
        return -EINVAL;
    if (here >= LOCK_END_OF_ALL || end > LOCK_END_OF_ALL)
        return -EOVERFLOW;
    *request = (struct file_lock){.node = file->node,
                                  .family = FAMILY_RECORD,
                                  .owner = owner,
                                  .mode = (enum lock_mode)record->mode,
                                  .start = (uint32_t)start,
                                  .end = (uint32_t)end};
    return 0;
}

static void mark_owners_in_way(struct file_lock *request, uint64_t search)
{
    request->last_search = search;
    list_for_each (held, &held_locks, struct file_lock, link)
        if (lock_is_in_way(held, request))
            held->owner->last_search = search;
}

/* Marks those whom the request would wait for, then those whom they wait for, and so on. Are we among them? */
static bool would_close_cycle(struct file_lock *request)
{
    static uint64_t search;
    mark_owners_in_way(request, ++search);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        list_for_each (waiting, &waiting_requests, struct file_lock, link) {
            if (waiting->owner->last_search == search && waiting->last_search != search) {
                mark_owners_in_way(waiting, search);
                has_grown = true;
            }
        }
    }
    return request->owner->last_search == search;
}

int record_lock_apply(struct lock_owner *owner, struct file *file, const struct record_request *record, bool may_wait)
{
    struct file_lock request;
    int error = request_make(&request, owner, file, record);
    if (error < 0)
        return error;
    if ((request.mode == LOCK_MODE_SHARED && !file_can_read(file)) ||
        (request.mode == LOCK_MODE_EXCLUSIVE && !file_can_write(file)))
        return -EBADF;

    /* Unlike flock, it keeps what it has while it waits. */
    const struct file_lock *obstacle;
    sleeplock_acquire(&lock_table_lock);
    while (error == 0 && request.mode != LOCK_MODE_NONE && (obstacle = lock_table_find_obstacle(&request)) != NULL)
        error = !may_wait ? -EAGAIN : would_close_cycle(&request) ? -EDEADLK : lock_table_wait(&request, obstacle);
    if (error == 0)
        error = lock_table_apply(&request);
    sleeplock_release(&lock_table_lock);
    return error;
}

int record_lock_test(struct lock_owner *owner, struct file *file, struct record_request *record)
{
    struct file_lock request;
    int error = record->mode == LOCK_MODE_NONE ? -EINVAL : request_make(&request, owner, file, record);
    if (error < 0)
        return error;
    sleeplock_acquire(&lock_table_lock);
    const struct file_lock *held = lock_table_find_obstacle(&request);
    if (held == NULL)
        record->mode = LOCK_MODE_NONE;
    else
        *record =
            (struct record_request){.mode = (int16_t)held->mode,
                                    .origin = SEEK_FROM_START,
                                    .start = (int32_t)held->start,
                                    .length = held->end == LOCK_END_OF_ALL ? 0 : (int32_t)(held->end - held->start),
                                    .pid = held->pid};
    sleeplock_release(&lock_table_lock);
    return 0;
}

void record_locks_drop(struct lock_owner *owner, struct node *node)
{
    sleeplock_acquire(&lock_table_lock);
    lock_table_apply(&(struct file_lock){.node = node, .owner = owner, .mode = LOCK_MODE_NONE, .end = LOCK_END_OF_ALL});
    sleeplock_release(&lock_table_lock);
}
