/* The semaphore: a count and one flag in a single word, so that a post is one atomic step.
 *
 * That makes sem_post safe in a signal handler, and lets the thread that it releases destroy the semaphore at once.
 * A post that finds the flag clears it and wakes one sleeper. Further posts make no system call until that sleeper
 * has run: it raises the flag again for those behind it, and wakes the next if units are left.
 */
#include <semaphore.h>

#include "cancel.h"
#include "wait.h"

#define WAKE_NEEDED 0x80000000u
#define UNITS       0x7FFFFFFFu

struct semaphore {
    _Atomic uint32_t word;
    _Atomic uint32_t waiters; /* threads inside semaphore_sleep */
};

_Static_assert(sizeof(struct semaphore) <= sizeof(sem_t), "struct semaphore lies over sem_t");
_Static_assert(UNITS == SEM_VALUE_MAX, "the count fills the word but for the flag");

static struct semaphore *semaphore_of(sem_t *sem)
{
    return (struct semaphore *)sem;
}

static ALWAYS_INLINE bool semaphore_take(struct semaphore *semaphore)
{
    uint32_t seen = semaphore->word;

    while (seen & UNITS)
        if (atomic_compare_exchange_weak(&semaphore->word, &seen, seen - 1))
            return true;
    return false;
}

static NEVER_INLINE int semaphore_sleep(struct semaphore *semaphore, const struct timeout *timeout)
{
    struct wait wait = {ADDRESS_SEMAPHORE, semaphore, NULL, timeout, .is_cancellable = true};
    int error = 0;

    cancel_postpone();
    semaphore->waiters++;
    while (error == 0 && !semaphore_take(semaphore)) {
        uint32_t seen = 0;
        if (atomic_compare_exchange_strong(&semaphore->word, &seen, WAKE_NEEDED) || seen == WAKE_NEEDED)
            error = word_wait(&semaphore->word, WAKE_NEEDED, &wait);
    }
    if (--semaphore->waiters > 0 && (atomic_fetch_or(&semaphore->word, WAKE_NEEDED) & UNITS))
        word_wake_one(&semaphore->word);
    if (error == ECANCELED)
        cancel_act();
    cancel_resume();
    return errno_result(-error);
}

static ALWAYS_INLINE int semaphore_wait(struct semaphore *semaphore, const struct timeout *timeout)
{
    cancel_test();
    return semaphore_take(semaphore) ? 0 : semaphore_sleep(semaphore, timeout);
}

int sem_init(sem_t *sem, int shared, unsigned value)
{
    /* Every semaphore can be shared: the kernel knows a word in shared memory by its physical address. */
    (void)shared;
    if (value > SEM_VALUE_MAX)
        return errno_fail(EINVAL);
    *semaphore_of(sem) = (struct semaphore){.word = value};
    return 0;
}

int sem_destroy(sem_t *sem)
{
    /* As on Linux, waiters do not make this fail: many programs destroy and exit while their workers still wait. */
    (void)sem;
    return 0;
}

FAST_PATH int sem_wait(sem_t *sem)
{
    return semaphore_wait(semaphore_of(sem), NULL);
}

int sem_trywait(sem_t *sem)
{
    return semaphore_take(semaphore_of(sem)) ? 0 : errno_fail(EAGAIN);
}

int sem_timedwait(sem_t *sem, const struct timespec *when)
{
    return semaphore_wait(semaphore_of(sem), &(struct timeout){CLOCK_REALTIME, when});
}

int sem_clockwait(sem_t *sem, clockid_t clock, const struct timespec *when)
{
    if (!clock_can_time_waits(clock))
        return errno_fail(EINVAL);
    return semaphore_wait(semaphore_of(sem), &(struct timeout){clock, when});
}

FAST_PATH int sem_post(sem_t *sem)
{
    struct semaphore *semaphore = semaphore_of(sem);
    uint32_t seen = semaphore->word;

    do {
        if ((seen & UNITS) == SEM_VALUE_MAX)
            return errno_fail(EOVERFLOW);
    } while (!atomic_compare_exchange_weak(&semaphore->word, &seen, (seen & UNITS) + 1));
    if (seen & WAKE_NEEDED)
        word_wake_one(&semaphore->word);
    return 0;
}

int sem_getvalue(sem_t *sem, int *value)
{
    *value = (int)(semaphore_of(sem)->word & UNITS);
    return 0;
}
