/* Makes and frees kernel objects, and keeps the record of which task holds which. */
#include "proc/object.h"

#include "base/format.h"
#include "check/names.h"
#include "check/order.h"
#include "check/report.h"
#include "mm/heap.h"
#include "sched/scheduler.h"

struct list objects;

static bool init_primitive(struct object *object, int argument)
{
    switch (object->kind) {
    case OBJECT_SPINLOCK:
        program_spinlock_init(&object->spinlock, object->name);
        return true;
    case OBJECT_SLEEPLOCK:
        sleeplock_init(&object->sleeplock, object->name);
        object->sleeplock.order_class = ORDER_EXEMPT; /* a program's bad lock order must not panic the kernel */
        return true;
    case OBJECT_SEMAPHORE:
        semaphore_init(&object->semaphore, object->name, argument);
        return argument >= 0;
    case OBJECT_CONDVAR:
        condvar_init(&object->condvar, object->name);
        return true;
    case OBJECT_RWLOCK:
        rwlock_init(&object->rwlock, object->name, argument);
        return argument >= RWLOCK_READERS_FIRST && argument <= RWLOCK_FAIR;
    }
    return false;
}

int object_create(enum object_kind kind, const char *name, int argument)
{
    struct object *object = heap_alloc(sizeof *object);
    if (object == NULL)
        return -ENOMEM;
    object->kind = kind;
    object->references = 1;
    format_string(object->name, sizeof object->name, "%s", name);
    report_clean_name(object->name);
    if (!init_primitive(object, argument)) {
        heap_free(object);
        return -EINVAL;
    }
    sleeplock_acquire(&process_lock);
    list_append(&objects, &object->link);
    sleeplock_release(&process_lock);

    int handle = handle_add(&current_process()->handles, object);
    if (handle < 0)
        object_put(object);
    return handle;
}

void object_put(struct object *object)
{
    if (--object->references > 0)
        return;
    sleeplock_acquire(&process_lock); /* which also waits for any report that is looking at it */
    list_remove(&objects, &object->link);
    sleeplock_release(&process_lock);
    heap_free(object);
}

const struct hold *object_hold(const struct task *task, const struct object *object)
{
    for (int i = task->hold_count - 1; i >= 0; i--)
        if (task->holds[i].object == object)
            return &task->holds[i];
    return NULL;
}

static void hold_add(struct task *task, struct object *lock)
{
    task->holds[task->hold_count] = (struct hold){lock, task_call_site(task)};
    task->hold_count++;
}

static bool hold_remove(struct task *task, const struct object *lock)
{
    const struct hold *hold = object_hold(task, lock);
    if (hold != NULL)
        task->holds[hold - task->holds] = task->holds[--task->hold_count];
    return hold != NULL;
}

static void print_object(const struct task *waiter)
{
    const struct object *object = object_awaited(waiter);
    if (object->kind == OBJECT_CONDVAR)
        report_printf("a signal on ");
    report_printf("%s", object->name);
}

static bool is_held_by(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    const struct hold *hold = object_hold(holder, object_awaited(waiter));
    if (hold != NULL)
        *site = hold->site;
    return hold != NULL;
}

static const struct wait_kind object_wait = {WAIT_WITHIN_JOB, "waits for ", NULL, print_object, true, is_held_by};

const struct object *object_awaited(const struct task *task)
{
    if (task->seen.wait.kind != &object_wait)
        return NULL;
    /* A condition wait goes on to wait for its lock. */
    const struct object *lock = (const struct object *)task->seen.wait.detail;
    return lock != NULL && task->seen.queue == &lock->sleeplock.waiters ? lock
                                                                        : (const struct object *)task->seen.wait.object;
}

static void wait_begin(const struct object *object, const struct object *lock)
{
    task_wait_begin((struct wait){.kind = &object_wait, .object = (uintptr_t)object, .detail = (uintptr_t)lock});
}

int object_acquire(struct object *lock, bool is_shared, uint64_t deadline)
{
    struct task *task = current_task();
    if (object_hold(task, lock) != NULL)
        return -EDEADLK;
    if (task->hold_count == HOLD_LIMIT)
        return -ENOLCK;

    int result;
    wait_begin(lock, NULL);
    if (lock->kind == OBJECT_SPINLOCK)
        result = program_spinlock_acquire(&lock->spinlock, deadline);
    else if (lock->kind == OBJECT_SLEEPLOCK)
        result = sleeplock_acquire_until(&lock->sleeplock, deadline);
    else if (is_shared)
        result = rwlock_read_until(&lock->rwlock, deadline);
    else
        result = rwlock_write_until(&lock->rwlock, deadline);
    task_wait_end();

    if (result == 0)
        hold_add(task, lock);
    return result;
}

int object_release(struct object *lock)
{
    if (!hold_remove(current_task(), lock))
        return -EPERM;
    lock->claims--; /* first: the next holder may be done and want to destroy it before we are back */
    if (lock->kind == OBJECT_SPINLOCK)
        program_spinlock_release(&lock->spinlock);
    else if (lock->kind == OBJECT_SLEEPLOCK)
        sleeplock_release(&lock->sleeplock);
    else
        rwlock_release(&lock->rwlock);
    object_put(lock);
    return 0;
}

void object_release_all(void)
{
    struct task *task = current_task();
    while (task->hold_count > 0)
        object_release(task->holds[task->hold_count - 1].object);
}

int object_semaphore_wait(struct object *semaphore, uint64_t deadline)
{
    wait_begin(semaphore, NULL);
    int result = semaphore_wait_until(&semaphore->semaphore, deadline);
    task_wait_end();
    return result;
}

int object_condvar_wait(struct object *condvar, struct object *lock, uint64_t deadline)
{
    if (!hold_remove(current_task(), lock))
        return -EPERM;
    wait_begin(condvar, lock);
    int result = condvar_wait_until(&condvar->condvar, &lock->sleeplock, deadline);
    task_wait_end();
    if (sleeplock_is_held(&lock->sleeplock)) {
        hold_add(current_task(), lock);
    } else {
        lock->claims--;
        object_put(lock);
    }
    return result;
}

void object_condvar_abandon(const struct task *task)
{
    spinlock_acquire(&scheduler_lock);
    const struct object *lock = (const struct object *)task->wait.detail;
    if (task->thread->state == THREAD_BLOCKED && task->wait.kind == &object_wait && lock != NULL &&
        task->thread->waiting_on == &lock->sleeplock.waiters)
        waitqueue_end_sleep(task->thread, -EINTR);
    spinlock_release(&scheduler_lock);
}

const char *object_kind_name(enum object_kind kind)
{
    static const char *const names[] = {
        [OBJECT_SPINLOCK] = "spinlock",          [OBJECT_SLEEPLOCK] = "sleep lock",
        [OBJECT_SEMAPHORE] = "semaphore",        [OBJECT_CONDVAR] = "condition variable",
        [OBJECT_RWLOCK] = "readers-writer lock",
    };
    return names[kind];
}

uint32_t object_contentions(const struct object *object)
{
    switch (object->kind) {
    case OBJECT_SPINLOCK:
        return object->spinlock.contentions;
    case OBJECT_SLEEPLOCK:
        return object->sleeplock.waiters.sleeps;
    case OBJECT_SEMAPHORE:
        return object->semaphore.waiters.sleeps;
    case OBJECT_CONDVAR:
        return object->condvar.waiters.sleeps;
    case OBJECT_RWLOCK:
        return object->rwlock.waiting_readers.sleeps + object->rwlock.waiting_writers.sleeps;
    }
    return 0;
}
