/* Spins with interrupts on, and in the end sleeps. */
#include "proc/program_spinlock.h"

#include "sched/timeout.h"

enum { SPINS_PER_CLOCK_READ = 1000 };

uint64_t program_spin_time = 50 * MILLISECOND;

void program_spinlock_init(struct program_spinlock *lock, const char *name)
{
    *lock = (struct program_spinlock){
        .word = SPINLOCK_INIT(name), .guard = SPINLOCK_INIT("program spinlock guard"), .tired = WAITQUEUE_INIT(name)};
}

int program_spinlock_acquire(struct program_spinlock *lock, uint64_t deadline)
{
    if (spinlock_test_and_set(&lock->word))
        return 0;
    lock->contentions++;
    uint64_t patience_ends = clock_now() + program_spin_time;
    while (!timeout_has_passed(deadline) && !timeout_has_passed(patience_ends) && !current_thread()->is_interrupted)
        for (int spin = 0; spin < SPINS_PER_CLOCK_READ; spin++)
            if (!lock->word.locked && spinlock_test_and_set(&lock->word))
                return 0;

    int result = 0;
    spinlock_acquire(&lock->guard);
    while (result == 0 && !spinlock_test_and_set(&lock->word))
        result = waitqueue_sleep(&lock->tired, &lock->guard, deadline);
    spinlock_release(&lock->guard);
    return result;
}

void program_spinlock_release(struct program_spinlock *lock)
{
    spinlock_acquire(&lock->guard);
    spinlock_clear(&lock->word);
    waitqueue_wake_one(&lock->tired);
    spinlock_release(&lock->guard);
}
