/* Controls: without proper exclusion the tests must see damage, or their passing elsewhere would mean nothing. */
#include "lock_suite.h"

#include "mm/heap.h"
#include "mm/page.h"
#include "sync/irqlock.h"

static volatile int counter;
static int updates_lost;

static void do_nothing(void)
{
}

static int acquire_nothing(uint64_t deadline)
{
    (void)deadline;
    return 0;
}

SELFTEST(control_no_lock_loses_an_update)
{
    EXPECT(lock_loses_update(&(struct lock_kind){do_nothing, acquire_nothing, do_nothing}));
}

static void counter_reset(void)
{
    counter = 0;
}

static int increment_bare(int unused)
{
    (void)unused;
    increment_in_two_steps(&counter);
    return 0;
}

static void count_loss(int first, int second)
{
    updates_lost += first + second + 2 - counter;
}

SELFTEST(control_sweep_finds_the_gap_between_load_and_store)
{
    updates_lost = 0;
    sweep(counter_reset, increment_bare, increment_bare, count_loss);
    EXPECT(updates_lost > 0);
}

static int increment_with_interrupts_off(int unused)
{
    irqlock_acquire("counter");
    increment_bare(unused);
    irqlock_release();
    return 0;
}

/* The first stays between its load and its store until the second has been through, which only another CPU can do. */
SELFTEST_ON_TWO_CPUS(control_cli_does_not_exclude_a_second_cpu)
{
    counter = 0;
    irqlock_acquire("counter");
    int seen = counter;
    struct worker *other = worker_start(increment_with_interrupts_off, 0);
    while (!other->is_done)
        spin_pause();
    counter = seen + 1;
    irqlock_release();
    worker_join(other);
    EXPECT_EQUAL(counter, 1);
}

/* The rest are controls for the runner, which must report each as a failure. */

SELFTEST_DESTRUCTIVE(broken_expectation)
{
    EXPECT_EQUAL(cpu_count + 1, cpu_count);
}

SELFTEST_DESTRUCTIVE(broken_by_a_leaked_block)
{
    heap_alloc(1);
}

SELFTEST_DESTRUCTIVE(broken_by_a_leaked_page)
{
    pages_alloc(1);
}

SELFTEST_DESTRUCTIVE(broken_by_a_leaked_thread)
{
    worker_start(increment_bare, 0);
}

SELFTEST_DESTRUCTIVE(broken_by_sleeping_for_ever)
{
    struct semaphore never = SEMAPHORE_INIT("a post that never comes", 0);
    semaphore_wait(&never);
}

SELFTEST_DESTRUCTIVE(broken_by_spinning_for_ever)
{
    for (;;)
        spin_pause();
}
