/* Tests of the semaphore: first as a lock, and then as a counter. */
#include "lock_suite.h"

enum { UNITS = 2 };

static struct semaphore semaphore;
static _Atomic int inside;
static volatile uint32_t is_post_owed;

static void init_with(int units)
{
    semaphore_init(&semaphore, "semaphore under test", units);
}

static void init(void)
{
    init_with(1);
}

static int wait_until(uint64_t deadline)
{
    return semaphore_wait_until(&semaphore, deadline);
}

static void post(void)
{
    semaphore_post(&semaphore);
}

static const struct lock_kind kind = {init, wait_until, post};

LOCK_SUITE(semaphore, &kind)

SELFTEST(semaphore_remembers_posts)
{
    init_with(0);
    for (int i = 0; i < 3; i++)
        post();
    EXPECT_EQUAL(semaphore_value(&semaphore), 3);
    for (int i = 0; i < 3; i++)
        EXPECT(semaphore_try_wait(&semaphore));
    EXPECT(!semaphore_try_wait(&semaphore));
}

SELFTEST(semaphore_refuses_to_overflow)
{
    init_with(SEMAPHORE_LIMIT - 1);
    EXPECT_EQUAL(semaphore_post(&semaphore), 0);
    EXPECT_EQUAL(semaphore_post(&semaphore), -EOVERFLOW);
    EXPECT_EQUAL(semaphore_value(&semaphore), SEMAPHORE_LIMIT);
}

static int take_unit(int unused)
{
    (void)unused;
    return wait_until(WAIT_FOREVER);
}

SELFTEST(semaphore_post_wakes_exactly_one)
{
    init_with(0);
    struct worker *first = sleeper_start(take_unit, 0), *second = sleeper_start(take_unit, 0);
    EXPECT_EQUAL(semaphore_value(&semaphore), -2);
    post();
    EXPECT_EQUAL(semaphore_value(&semaphore), -1);
    worker_join(first);
    EXPECT(worker_falls_asleep(second));
    post();
    worker_join(second);
    EXPECT_EQUAL(semaphore_value(&semaphore), 0);
}

static int use_unit(int number)
{
    if (wait_until(number == 0 ? deadline_soon() : WAIT_FOREVER) != 0)
        return 0;
    EXPECT(++inside <= UNITS);
    dawdle();
    inside--;
    post();
    return 1;
}

SELFTEST(semaphore_admits_no_more_than_its_units)
{
    init_with(UNITS);
    crowd_run(use_unit);
    EXPECT_EQUAL(semaphore_value(&semaphore), UNITS);
}

static void post_if_owed(void)
{
    if (exchange(&is_post_owed, false))
        post();
}

SELFTEST(semaphore_can_be_posted_by_a_handler)
{
    init_with(0);
    on_tick = post_if_owed;
    for (int i = 0; i < 5; i++) {
        is_post_owed = true;
        semaphore_wait(&semaphore);
    }
    EXPECT_EQUAL(semaphore_value(&semaphore), 0);
}
