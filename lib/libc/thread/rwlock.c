/* The readers-writer lock: one word counts the readers, marks the writer, and says whom the last one out must wake.
 *
 * Readers go first, as on Linux, so a stream of them can starve a writer. A reader gives way to a waiting writer only
 * if the lock was made to prefer writers, or if that writer has a real-time priority no lower than the reader's.
 */
#include "wait.h"

#define WRITER   0x80000000u
#define WAKE_ALL 0x40000000u /* somebody sleeps who may have company once inside */
#define WAKE_ONE 0x20000000u /* a writer sleeps */
#define READERS  0x1FFFFFFFu

struct rwlock {
    _Atomic uint32_t word;
    struct holder_notes writer;
    _Atomic uint32_t waiting_writers;
    atomic_int writer_priority; /* the highest among them */
    uint32_t unused;
    int kind; /* where glibc's static initialisers put it */
};

_Static_assert(sizeof(struct rwlock) <= sizeof(pthread_rwlock_t), "struct rwlock lies over pthread_rwlock_t");

static struct rwlock *rwlock_of(pthread_rwlock_t *rwlock)
{
    return (struct rwlock *)rwlock;
}

static ALWAYS_INLINE bool writer_is_me(const struct rwlock *lock)
{
    return lock->writer.tid == thread_current()->notes.tid;
}

static bool writers_have_precedence(const struct rwlock *lock, int priority)
{
    return lock->kind == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP ||
           (lock->writer_priority > 0 && lock->writer_priority >= priority);
}

/* A thread that reads already must be let in again, or it would wait for a writer that waits for it. */
static ALWAYS_INLINE bool reader_must_wait(const struct rwlock *lock, uint32_t seen)
{
    return (seen & WRITER) || (lock->waiting_writers > 0 && writers_have_precedence(lock, thread_current()->priority) &&
                               thread_find_hold(lock) == NULL);
}

static ALWAYS_INLINE int reader_try(struct rwlock *lock, uintptr_t site)
{
    uint32_t seen = lock->word;

    do {
        if (reader_must_wait(lock, seen))
            return EBUSY;
        if ((seen & READERS) == READERS)
            return EAGAIN;
    } while (!atomic_compare_exchange_weak(&lock->word, &seen, seen + 1));
    thread_note_hold(lock, site);
    return 0;
}

static NEVER_INLINE int reader_sleep(struct rwlock *lock, const struct timeout *timeout, uintptr_t site)
{
    struct wait wait = {ADDRESS_RWLOCK_READ, lock, &lock->writer, timeout, .is_cancellable = false};
    int error;

    if (writer_is_me(lock))
        return EDEADLK;
    for (int pauses = 0; pause_before_sleeping(&pauses);)
        if (reader_try(lock, site) == 0)
            return 0;
    while ((error = reader_try(lock, site)) == EBUSY) {
        uint32_t seen = atomic_fetch_or(&lock->word, WAKE_ALL) | WAKE_ALL;
        if (reader_must_wait(lock, seen) && (error = word_wait(&lock->word, seen, &wait)) != 0)
            break;
    }
    return error;
}

static ALWAYS_INLINE int rwlock_read(struct rwlock *lock, const struct timeout *timeout, uintptr_t site)
{
    return reader_try(lock, site) == 0 ? 0 : reader_sleep(lock, timeout, site);
}

static ALWAYS_INLINE int writer_try(struct rwlock *lock, uintptr_t site)
{
    uint32_t seen = lock->word;

    do {
        if (seen & (WRITER | READERS))
            return EBUSY;
    } while (!atomic_compare_exchange_weak(&lock->word, &seen, seen | WRITER));
    lock->writer = (struct holder_notes){thread_current()->notes.tid, site};
    return 0;
}

/* Where readers give way, one of them could take a single wakeup and go back to sleep with it. */
static uint32_t writer_flag(const struct rwlock *lock)
{
    return writers_have_precedence(lock, 0) ? WAKE_ALL : WAKE_ONE;
}

static NEVER_INLINE int writer_sleep(struct rwlock *lock, const struct timeout *timeout, uintptr_t site)
{
    struct wait wait = {ADDRESS_RWLOCK_WRITE, lock, &lock->writer, timeout, .is_cancellable = false};
    int priority = thread_current()->priority, error = 0;

    if (writer_is_me(lock))
        return EDEADLK;
    for (int pauses = 0; pause_before_sleeping(&pauses);)
        if (writer_try(lock, site) == 0)
            return 0;
    lock->waiting_writers++;
    while (error == 0 && writer_try(lock, site) != 0) {
        if (priority > lock->writer_priority)
            lock->writer_priority = priority;
        uint32_t flag = writer_flag(lock);
        uint32_t seen = atomic_fetch_or(&lock->word, flag) | flag;
        if (seen & (WRITER | READERS))
            error = word_wait(&lock->word, seen, &wait);
    }

    bool others_wait = --lock->waiting_writers > 0;
    if (error != 0 || priority > 0) {
        /* Readers may be giving way to us. Everybody looks again, and those who go back to sleep say so anew. */
        lock->writer_priority = 0;
        atomic_fetch_and(&lock->word, ~(WAKE_ALL | WAKE_ONE));
        word_wake_all(&lock->word);
    } else if (others_wait) {
        atomic_fetch_or(&lock->word, writer_flag(lock));
    }
    return error;
}

static ALWAYS_INLINE int rwlock_write(struct rwlock *lock, const struct timeout *timeout, uintptr_t site)
{
    return writer_try(lock, site) == 0 ? 0 : writer_sleep(lock, timeout, site);
}

FAST_PATH int pthread_rwlock_unlock(pthread_rwlock_t *rwlock)
{
    struct rwlock *lock = rwlock_of(rwlock);
    uint32_t seen = lock->word;

    if (seen & WRITER) {
        if (!writer_is_me(lock))
            return EPERM;
        lock->writer.tid = 0;
        seen = atomic_exchange(&lock->word, 0);
    } else {
        thread_forget_hold(lock);
        do {
            if ((seen & READERS) == 0)
                return EPERM;
        } while (!atomic_compare_exchange_weak(&lock->word, &seen, (seen & READERS) == 1 ? 0 : seen - 1));
        if ((seen & READERS) > 1)
            return 0;
    }
    if (seen & WAKE_ALL)
        word_wake_all(&lock->word);
    else if (seen & WAKE_ONE)
        word_wake_one(&lock->word);
    return 0;
}

int pthread_rwlock_init(pthread_rwlock_t *rwlock, const pthread_rwlockattr_t *attr)
{
    *rwlock_of(rwlock) = (struct rwlock){.kind = attr != NULL ? attr->__kind : PTHREAD_RWLOCK_DEFAULT_NP};
    return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *rwlock)
{
    /* As on Linux, a holder does not make this fail: it may be a thread that has ended. */
    (void)rwlock;
    return 0;
}

FAST_PATH int pthread_rwlock_rdlock(pthread_rwlock_t *rwlock)
{
    return rwlock_read(rwlock_of(rwlock), NULL, CALLER_ADDRESS());
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *rwlock)
{
    return reader_try(rwlock_of(rwlock), CALLER_ADDRESS());
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *rwlock, const struct timespec *when)
{
    return rwlock_read(rwlock_of(rwlock), &(struct timeout){CLOCK_REALTIME, when}, CALLER_ADDRESS());
}

int pthread_rwlock_clockrdlock(pthread_rwlock_t *rwlock, clockid_t clock, const struct timespec *when)
{
    if (!clock_can_time_waits(clock))
        return EINVAL;
    return rwlock_read(rwlock_of(rwlock), &(struct timeout){clock, when}, CALLER_ADDRESS());
}

FAST_PATH int pthread_rwlock_wrlock(pthread_rwlock_t *rwlock)
{
    return rwlock_write(rwlock_of(rwlock), NULL, CALLER_ADDRESS());
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *rwlock)
{
    return writer_try(rwlock_of(rwlock), CALLER_ADDRESS());
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *rwlock, const struct timespec *when)
{
    return rwlock_write(rwlock_of(rwlock), &(struct timeout){CLOCK_REALTIME, when}, CALLER_ADDRESS());
}

int pthread_rwlock_clockwrlock(pthread_rwlock_t *rwlock, clockid_t clock, const struct timespec *when)
{
    if (!clock_can_time_waits(clock))
        return EINVAL;
    return rwlock_write(rwlock_of(rwlock), &(struct timeout){clock, when}, CALLER_ADDRESS());
}
