/* Misuse that must panic. Each takes a boot of its own, and tests/host/test_selftest.py reads the report. */
#include "selftest.h"

#include "sync/condvar.h"
#include "sync/irqlock.h"
#include "sync/rwlock.h"

static struct spinlock apple = SPINLOCK_INIT("apple"), pear = SPINLOCK_INIT("pear");
static struct sleeplock fork = SLEEPLOCK_INIT("fork"), knife = SLEEPLOCK_INIT("knife"), spoon = SLEEPLOCK_INIT("spoon");
static struct semaphore plenty = SEMAPHORE_INIT("plenty", 1000); /* waiting is refused even if it would not sleep */

SELFTEST_DESTRUCTIVE(panic_spinlock_taken_twice)
{
    spinlock_acquire(&apple);
    spinlock_acquire(&apple);
}

SELFTEST_DESTRUCTIVE(panic_sleeplock_taken_twice)
{
    sleeplock_acquire(&fork);
    sleeplock_acquire(&fork);
}

SELFTEST_DESTRUCTIVE(panic_rwlock_taken_twice)
{
    struct rwlock menu;
    rwlock_init(&menu, "menu", RWLOCK_FAIR);
    rwlock_write(&menu);
    rwlock_read(&menu);
}

static int take_fork(int unused)
{
    sleeplock_acquire(&fork);
    return unused;
}

SELFTEST_DESTRUCTIVE(panic_release_by_another_thread)
{
    worker_falls_asleep(worker_start(take_fork, 0));
    sleeplock_release(&fork);
}

SELFTEST_DESTRUCTIVE(panic_condvar_wait_without_the_lock)
{
    struct condvar served = CONDVAR_INIT("served");
    condvar_wait(&served, &fork);
}

SELFTEST_DESTRUCTIVE(panic_sleep_with_a_spinlock)
{
    sleeplock_acquire(&fork);
    spinlock_acquire(&apple);
    semaphore_wait(&plenty);
}

SELFTEST_DESTRUCTIVE(panic_sleep_with_the_irqlock)
{
    irqlock_acquire("quiet");
    semaphore_wait(&plenty);
}

static void wait_in_handler(void)
{
    if (current_thread()->priority == TEST_PRIORITY)
        semaphore_wait(&plenty);
}

SELFTEST_DESTRUCTIVE(panic_sleep_in_a_handler)
{
    on_tick = wait_in_handler;
    for (;;)
        spin_pause();
}

SELFTEST_DESTRUCTIVE(panic_spinlock_order)
{
    spinlock_acquire(&apple);
    spinlock_acquire(&pear);
    spinlock_release(&pear);
    spinlock_release(&apple);
    spinlock_acquire(&pear);
    spinlock_acquire(&apple);
}

static void take_both(struct sleeplock *first, struct sleeplock *second)
{
    sleeplock_acquire(first);
    sleeplock_acquire(second);
    sleeplock_release(second);
    sleeplock_release(first);
}

SELFTEST_DESTRUCTIVE(panic_sleeplock_order)
{
    take_both(&fork, &knife);
    take_both(&knife, &spoon);
    take_both(&spoon, &fork);
}

static int hoard_apple(int unused)
{
    spinlock_acquire(&apple);
    halt_forever();
    return unused;
}

SELFTEST_DECLARE(panic_spinlock_never_freed, 2, true)
{
    irqlock_acquire("staying on this CPU");
    worker_start(hoard_apple, 0);
    while (!apple.locked)
        spin_pause();
    spinlock_acquire(&apple);
}

__attribute__((noinline)) static int recurse(const volatile int *outer)
{
    volatile int depth = *outer + 1;
    return depth == 0 ? 0 : recurse(&depth) + depth;
}

SELFTEST_DESTRUCTIVE(panic_stack_overflow)
{
    sleeplock_acquire(&fork);
    EXPECT(recurse(&(int){0}));
}
