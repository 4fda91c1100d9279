/* Tests of the cli/sti lock. */
#include "selftest.h"

#include "sync/irqlock.h"

static volatile int counter;

SELFTEST(irqlock_nests)
{
    irqlock_acquire("outer");
    irqlock_acquire("inner");
    EXPECT(!interrupts_are_on());
    irqlock_release();
    EXPECT(!interrupts_are_on());
    irqlock_release();
    EXPECT(interrupts_are_on());
}

SELFTEST(irqlock_leaves_interrupts_off_if_they_were)
{
    interrupts_off();
    irqlock_acquire("inner");
    irqlock_release();
    EXPECT(!interrupts_are_on());
    interrupts_on();
}

SELFTEST(irqlock_holds_off_ticks_and_urgent_threads)
{
    cpus_confine();
    irqlock_acquire("history");
    struct worker *urgent = worker_start_at(TEST_PRIORITY + 1, history_add, 2);
    for (uint64_t end = clock_now() + 3 * MILLISECOND; clock_now() < end;)
        continue;
    history_add(1);
    irqlock_release();
    while (!urgent->is_done) /* we never yield, so it takes the interrupt that was held off */
        continue;
    worker_join(urgent);
    EXPECT_EQUAL(history, 12);
}

static void counter_reset(void)
{
    counter = 0;
}

static int increment(int unused)
{
    (void)unused;
    irqlock_acquire("counter");
    increment_in_two_steps(&counter);
    irqlock_release();
    return interrupts_are_on();
}

static void expect_both_counted(int first_has_interrupts, int second_has_interrupts)
{
    EXPECT_EQUAL(counter, 2);
    EXPECT(first_has_interrupts && second_has_interrupts);
}

SELFTEST(irqlock_excludes_on_one_cpu_wherever_preempted)
{
    sweep(counter_reset, increment, increment, expect_both_counted);
}
