/* The barrier: arrivals are counted, and the last one starts a new round, which is what the others wait for. */
#include "wait.h"

struct barrier {
    struct library_lock guard;
    uint32_t count;
    uint32_t arrived;       /* guarded */
    _Atomic uint32_t round; /* changed under the guard */
    struct visitors visitors;
};

_Static_assert(sizeof(struct barrier) == sizeof(pthread_barrier_t), "struct barrier lies over pthread_barrier_t");

int pthread_barrier_init(pthread_barrier_t *object, const pthread_barrierattr_t *attr, unsigned count)
{
    (void)attr;
    if (count == 0 || count > INT32_MAX)
        return EINVAL;
    *(struct barrier *)object = (struct barrier){.count = count};
    return 0;
}

int pthread_barrier_wait(pthread_barrier_t *object)
{
    struct barrier *barrier = (struct barrier *)object;

    library_lock_acquire(&barrier->guard);
    uint32_t round = barrier->round;
    if (++barrier->arrived == barrier->count) {
        bool others_wait = barrier->count > 1;
        barrier->arrived = 0;
        barrier->round++;
        library_lock_release(&barrier->guard);
        if (others_wait)
            word_wake_all(&barrier->round);
        return PTHREAD_BARRIER_SERIAL_THREAD;
    }
    visitors_enter(&barrier->visitors);
    library_lock_release(&barrier->guard);

    /* Waiting for the round to change, and not for a count, keeps a fast thread's next arrival from trapping us. */
    while (barrier->round == round)
        word_wait(&barrier->round, round, &(struct wait){.kind = ADDRESS_BARRIER, .object = barrier});
    visitors_leave(&barrier->visitors);
    return 0;
}

int pthread_barrier_destroy(pthread_barrier_t *object)
{
    struct barrier *barrier = (struct barrier *)object;

    library_lock_acquire(&barrier->guard);
    bool is_busy = barrier->arrived > 0;
    library_lock_release(&barrier->guard);
    if (is_busy)
        return EBUSY;
    /* The first thread to return may destroy the barrier while the others have yet to see the new round. */
    visitors_wait_until_gone(&barrier->visitors);
    return 0;
}
