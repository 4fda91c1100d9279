/* Unlike the kernel's: Dijkstra's signed count, and waiters that come from the heap. */
#include "mm/heap.h"
#include "sched/waitqueue.h"

struct waiter {
    struct link link;
    struct waitqueue alone;
    bool has_unit;
};

struct semaphore {
    int count;
    struct list line;
    struct spinlock spin;
};

void semaphore_init(struct semaphore *semaphore, const char *name, int value)
{
    (void)name;
    *semaphore = (struct semaphore){.count = value, .spin = SPINLOCK_INIT("count")};
}

int semaphore_wait_until(struct semaphore *semaphore, uint64_t deadline)
{
    int error = 0;
    spinlock_acquire(&semaphore->spin);
    if (--semaphore->count < 0) {
        struct waiter *me = heap_alloc(sizeof *me);
        list_append(&semaphore->line, &me->link);
        error = waitqueue_sleep(&me->alone, &semaphore->spin, deadline);
        if (me->has_unit) {
            error = 0;
        } else {
            list_remove(&semaphore->line, &me->link);
            semaphore->count++;
        }
        heap_free(me);
    }
    spinlock_release(&semaphore->spin);
    return error;
}

int semaphore_post(struct semaphore *semaphore)
{
    spinlock_acquire(&semaphore->spin);
    bool is_full = semaphore->count == INT32_MAX;
    if (!is_full && semaphore->count++ < 0) {
        struct waiter *next = list_member(semaphore->line.first, struct waiter, link);
        list_remove(&semaphore->line, &next->link);
        next->has_unit = true;
        waitqueue_wake_one(&next->alone);
    }
    spinlock_release(&semaphore->spin);
    return is_full ? -EOVERFLOW : 0;
}

int semaphore_value(struct semaphore *semaphore)
{
    return __atomic_load_n(&semaphore->count, __ATOMIC_SEQ_CST);
}
