/* Exclusion, progress, order, timeouts, interruption and no lost wakeup, for any sleeping lock. */
#include "lock_suite.h"

static const struct lock_kind *lock;
static volatile int counter;
static struct semaphore holder_may_leave;

static void lock_choose(const struct lock_kind *kind)
{
    lock = kind;
    lock->init();
    counter = 0;
}

static void expect_free(void)
{
    int result = lock->acquire_until(NO_WAIT);
    EXPECT_EQUAL(result, 0);
    if (result == 0)
        lock->release();
}

/* Returns how many it added. */
static int increment_until(uint64_t deadline)
{
    if (lock->acquire_until(deadline) != 0)
        return 0;
    int seen = counter;
    if (on_step == NULL)
        dawdle();
    counter = seen + 1;
    lock->release();
    return 1;
}

static int increment(int unused)
{
    (void)unused;
    return increment_until(WAIT_FOREVER);
}

bool lock_loses_update(const struct lock_kind *kind)
{
    lock_choose(kind);
    lock->acquire_until(WAIT_FOREVER);
    int seen = counter;
    struct worker *other = worker_start(increment, 0);
    worker_falls_asleep(other);
    counter = seen + 1;
    lock->release();
    worker_join(other);
    return counter != 2;
}

/* Some give up, so that timeouts race with hand-offs. A lock handed to one that left would stop all the others. */
static int increment_in_crowd(int number)
{
    dawdle();
    return increment_until(number == 0 ? NO_WAIT : number % 2 == 0 ? deadline_soon() : WAIT_FOREVER);
}

void lock_test_crowd(const struct lock_kind *kind)
{
    lock_choose(kind);
    int increments = crowd_run(increment_in_crowd);
    EXPECT_EQUAL(counter, increments);
    expect_free();
}

static int sign_history(int digit)
{
    int result = lock->acquire_until(NO_DEADLINE);
    if (result == 0) {
        history_add(digit);
        lock->release();
    }
    return result;
}

void lock_test_order(const struct lock_kind *kind)
{
    struct worker *waiters[4];
    lock_choose(kind);
    lock->acquire_until(WAIT_FOREVER);
    for (int i = 0; i < 4; i++)
        waiters[i] = sleeper_start(sign_history, i + 1);
    lock->release();
    sign_history(5); /* we are running and they are not, and still we must come last */
    for (int i = 0; i < 4; i++)
        worker_join(waiters[i]);
    EXPECT_EQUAL(history, 12345);
}

static int time_out(int unused)
{
    (void)unused;
    EXPECT_EQUAL(lock->acquire_until(NO_WAIT), -ETIMEDOUT);
    uint64_t deadline = clock_now() + 2 * MILLISECOND;
    int result = lock->acquire_until(deadline);
    EXPECT(clock_now() >= deadline);
    return result;
}

void lock_test_timeout(const struct lock_kind *kind)
{
    lock_choose(kind);
    EXPECT_EQUAL(lock->acquire_until(clock_now()), 0); /* a free lock is taken however late it is */
    struct worker *patient = sleeper_start(sign_history, 1);
    EXPECT_EQUAL(worker_join(worker_start(time_out, 0)), -ETIMEDOUT);
    EXPECT_EQUAL(history, 0);
    lock->release();
    EXPECT_EQUAL(worker_join(patient), 0);
    expect_free();
}

void lock_test_interruption(const struct lock_kind *kind)
{
    lock_choose(kind);
    lock->acquire_until(WAIT_FOREVER);
    struct worker *first = sleeper_start(sign_history, 1), *second = sleeper_start(sign_history, 2);
    struct worker *deaf = sleeper_start(increment, 0);
    thread_interrupt(first->thread);
    thread_interrupt(deaf->thread);
    EXPECT_EQUAL(worker_join(first), -EINTR);
    EXPECT(worker_falls_asleep(deaf));
    lock->release();
    EXPECT_EQUAL(worker_join(second), 0);
    EXPECT_EQUAL(worker_join(deaf), 1);
    EXPECT_EQUAL(history, 2);
    expect_free();
}

static void lock_reset(void)
{
    lock_choose(lock);
}

static void expect_both_counted(int first, int second)
{
    EXPECT_EQUAL(counter, first + second);
    expect_free();
}

static struct worker *holder;

static int hold(int unused)
{
    (void)unused;
    lock->acquire_until(WAIT_FOREVER);
    semaphore_wait(&holder_may_leave);
    lock->release();
    return 0;
}

static void lock_reset_held(void)
{
    lock_reset();
    semaphore_init(&holder_may_leave, "the holder's cue", 0);
    holder = sleeper_start_at(TEST_PRIORITY + 3, hold, 0);
}

static int dismiss_holder(int unused)
{
    (void)unused;
    semaphore_post(&holder_may_leave);
    return worker_join(holder);
}

void lock_test_preemption(const struct lock_kind *kind)
{
    lock = kind;
    sweep(lock_reset, increment, increment, expect_both_counted);
    sweep(lock_reset_held, increment, dismiss_holder, expect_both_counted);
}
