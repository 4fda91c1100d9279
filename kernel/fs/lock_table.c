/* Finds, waits for, splits and merges file locks. */
#include "fs/lock_table.h"

#include "check/names.h"
#include "fs/file_waits.h"
#include "mm/heap.h"

struct sleeplock lock_table_lock = SLEEPLOCK_INIT("file locks");
struct list held_locks, waiting_requests;
static int held_count;

const struct file_lock *lock_table_find_obstacle(const struct file_lock *request)
{
    const struct file_lock *first = NULL;
    list_for_each (held, &held_locks, struct file_lock, link)
        if (lock_is_in_way(held, request) && (first == NULL || held->start < first->start))
            first = held;
    return first;
}

int lock_table_wait(struct file_lock *request, const struct file_lock *obstacle)
{
    request->tid = current_task()->identity.tid;
    list_append(&waiting_requests, &request->link);
    task_wait_begin((struct wait){.kind = &file_lock_wait, .object = (uintptr_t)obstacle});
    int result = condvar_wait_until(&request->node->unlocked, &lock_table_lock, NO_DEADLINE);
    task_wait_end();
    list_remove(&waiting_requests, &request->link);
    return result;
}

/* Adds a copy; NULL if there is no room. */
static struct file_lock *lock_add(const struct file_lock *model)
{
    struct file_lock *lock = heap_alloc(sizeof *lock);
    if (lock != NULL) {
        *lock = *model;
        list_append(&held_locks, &lock->link);
        held_count++;
    }
    return lock;
}

static void lock_remove(struct file_lock *lock)
{
    list_remove(&held_locks, &lock->link);
    held_count--;
    heap_free(lock);
}

/* An owner has locks of one family only, so this need not ask. */
static bool is_own(const struct file_lock *held, const struct file_lock *request)
{
    return held->owner == request->owner && held->node == request->node;
}

/* Widens the request over the owner's locks of the same mode that it touches. They never touch each other. */
static void merge_neighbours(struct file_lock *request)
{
    list_for_each (held, &held_locks, struct file_lock, link) {
        if (is_own(held, request) && held->mode == request->mode && held->start <= request->end &&
            request->start <= held->end) {
            request->start = MIN(request->start, held->start);
            request->end = MAX(request->end, held->end);
        }
    }
}

/* Takes the range out of the owner's other locks. None of them sticks out at both ends. */
static void clear_range(const struct file_lock *request, const struct file_lock *kept)
{
    bool has_changed = false;
    list_for_each_safe (held, &held_locks, struct file_lock, link) {
        if (held == kept || !is_own(held, request) || held->end <= request->start || request->end <= held->start)
            continue;
        has_changed = true;
        if (held->start < request->start)
            held->end = request->start;
        else if (held->end > request->end)
            held->start = request->end;
        else
            lock_remove(held);
    }
    /* Waiters want different ranges, and several may be able to share one: each must look for itself. */
    if (has_changed)
        condvar_broadcast(&request->node->unlocked);
}

int lock_table_apply(const struct file_lock *request)
{
    struct file_lock wanted = *request, *around = NULL;
    bool is_lock = wanted.mode != LOCK_MODE_NONE;
    int growth = is_lock;
    merge_neighbours(&wanted);
    list_for_each (held, &held_locks, struct file_lock, link) {
        if (is_own(held, &wanted) && held->start < wanted.start && wanted.end < held->end)
            around = held;
        growth -= is_own(held, &wanted) && wanted.start <= held->start && held->end <= wanted.end;
    }
    if (held_count + growth + (around != NULL) > FILE_LOCK_LIMIT)
        return -ENOLCK;

    /* All that can fail comes before anything is taken away. */
    struct file_lock *added = is_lock ? lock_add(&wanted) : NULL;
    if (is_lock && added == NULL)
        return -ENOLCK;
    if (around != NULL) {
        struct file_lock *tail = lock_add(around);
        if (tail == NULL) {
            if (added != NULL)
                lock_remove(added);
            return -ENOLCK;
        }
        tail->start = wanted.end;
        around->end = wanted.end;
    }
    clear_range(&wanted, added);

    if (added != NULL) {
        const struct task *task = current_task();
        added->pid = task->process->pid;
        added->tid = task->identity.tid;
        added->program = task->process->program;
        added->site = task_call_site(task);
    }
    return 0;
}
