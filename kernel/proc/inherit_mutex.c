/* Keeps an inheritance lock for each mutex that threads are waiting for. */
#include "proc/inherit_mutex.h"

#include "mm/heap.h"
#include "mm/user.h"
#include "proc/address_wait.h"
#include "proc/process.h"
#include "sched/scheduler.h"
#include "sync/inheritlock.h"

enum { NOBODY_TID = NO_PARENT_PID }; /* no thread has it */

/* While one of these exists, its lock says who owns the mutex, and the word only says INHERIT_CONTENDED. */
struct contest {
    struct link link;
    uint64_t key;
    int contender_count; /* the threads inside inherit_mutex_lock */
    struct inheritlock lock;
};

static struct spinlock contests_lock = SPINLOCK_INIT("inheritance mutexes");
static struct list contests;

/* Owns the mutexes whose owners have exited. It never runs. */
static struct thread nobody = {.name = "nobody", .state = THREAD_DEAD};

static struct contest *contest_find(uint64_t key)
{
    list_for_each (contest, &contests, struct contest, link)
        if (contest->key == key)
            return contest;
    return NULL;
}

/* Not task_find: an urgent thread that waited for process_lock would suffer the very inversion that this is to cure.
 * A task that is seen here cannot be freed yet, because inherit_mutexes_abandon comes first and needs contests_lock.
 */
static struct thread *thread_with_tid(int tid, bool is_shared)
{
    struct thread *found = &nobody;
    spinlock_acquire(&scheduler_lock);
    list_for_each (thread, &all_threads, struct thread, all_link) {
        const struct task *task = __atomic_load_n(&thread->task, __ATOMIC_RELAXED);
        if (task != NULL && task->identity.tid == tid && (is_shared || task->process == current_process()))
            found = thread;
    }
    spinlock_release(&scheduler_lock);
    return found;
}

/* Returns 0 with the contest, or the system call's result. */
static int contest_enter(uintptr_t word, uint64_t key, struct contest **entered)
{
    uint32_t value;
    if (user_read(&value, word, sizeof value) < 0)
        return -EFAULT;
    if (!(value & INHERIT_CONTENDED))
        return -EAGAIN;
    struct contest *contest = contest_find(key);
    if (contest == NULL) {
        contest = heap_alloc(sizeof *contest);
        if (contest == NULL)
            return -ENOMEM;
        contest->key = key;
        inheritlock_init(&contest->lock, "a mutex with priority inheritance");
        inheritlock_assign(&contest->lock, thread_with_tid((int)(value & ~INHERIT_CONTENDED), key_is_shared(key)));
        list_append(&contests, &contest->link);
    }
    contest->contender_count++;
    *entered = contest;
    return 0;
}

/* The last to leave puts the truth back into the word. */
static void contest_leave(uintptr_t word, struct contest *contest)
{
    if (--contest->contender_count > 0)
        return;
    const struct thread *owner = contest->lock.owner;
    const struct task *task = owner != NULL ? __atomic_load_n(&owner->task, __ATOMIC_RELAXED) : NULL;
    uint32_t value = owner == NULL ? 0 : task == NULL ? NOBODY_TID : (uint32_t)task->identity.tid;
    user_write(word, &value, sizeof value);
    inheritlock_assign(&contest->lock, NULL);
    list_remove(&contests, &contest->link);
    heap_free(contest);
}

int inherit_mutex_lock(const struct address_wait *request)
{
    if (request->word % sizeof(uint32_t) != 0 || request->kind >= ADDRESS_KINDS)
        return -EINVAL;
    uint64_t key = address_key(request->word);
    struct contest *contest;
    spinlock_acquire(&contests_lock);
    int result = contest_enter(request->word, key, &contest);
    spinlock_release(&contests_lock);
    if (result != 0)
        return result;

    address_wait_describe(request, key);
    result = inheritlock_acquire_until(&contest->lock, MIN(request->deadline, NO_DEADLINE));
    task_wait_end();

    spinlock_acquire(&contests_lock);
    contest_leave(request->word, contest);
    spinlock_release(&contests_lock);
    return result;
}

int inherit_mutex_unlock(uintptr_t word)
{
    if (word % sizeof(uint32_t) != 0)
        return -EINVAL;
    int result = 0;
    uint32_t value = 0;
    uint64_t key = address_key(word);
    spinlock_acquire(&contests_lock);
    struct contest *contest = contest_find(key);
    if (contest == NULL)
        /* A contender that is still on its way here will find the flag gone, and try again. */
        result = user_write(word, &value, sizeof value);
    else if (contest->lock.owner == current_thread())
        inheritlock_release(&contest->lock);
    else
        result = -EPERM;
    spinlock_release(&contests_lock);
    return result;
}

void inherit_mutexes_abandon(void)
{
    struct list *owned = &current_thread()->owned_locks;
    spinlock_acquire(&contests_lock);
    while (!list_is_empty(owned))
        inheritlock_assign(list_member(owned->first, struct inheritlock, owner_link), &nobody);
    spinlock_release(&contests_lock);
}
