/* Tests of the condition variable. */
#include "selftest.h"

#include "sync/condvar.h"

static struct sleeplock lock;
static struct condvar changed;
static bool is_ready;  /* guarded by lock */
static int free_seats; /* likewise */

static void init(void)
{
    sleeplock_init(&lock, "lock of the condition under test");
    condvar_init(&changed, "condition under test");
    is_ready = false;
}

static int wait_once_until(uint64_t deadline, int digit)
{
    sleeplock_acquire(&lock);
    int result = condvar_wait_until(&changed, &lock, deadline);
    EXPECT(sleeplock_is_held(&lock));
    history_add(digit);
    sleeplock_release(&lock);
    return result;
}

static int wait_once(int digit)
{
    return wait_once_until(NO_DEADLINE, digit);
}

SELFTEST(condvar_signal_wakes_one_in_order)
{
    struct worker *waiters[3];
    init();
    for (int i = 0; i < 3; i++)
        waiters[i] = sleeper_start(wait_once, i + 1);
    for (int i = 0; i < 3; i++) {
        condvar_signal(&changed);
        EXPECT_EQUAL(changed.waiters.length, 2 - i);
        EXPECT_EQUAL(worker_join(waiters[i]), 0);
    }
    EXPECT_EQUAL(history, 123);
}

SELFTEST(condvar_broadcast_wakes_all_who_then_need_the_lock)
{
    struct worker *waiters[3];
    init();
    for (int i = 0; i < 3; i++)
        waiters[i] = sleeper_start(wait_once, 1);
    sleeplock_acquire(&lock);
    condvar_broadcast(&changed);
    EXPECT(waitqueue_is_empty(&changed.waiters));
    for (int i = 0; i < 3; i++)
        EXPECT(worker_falls_asleep(waiters[i]));
    EXPECT_EQUAL(history, 0);
    sleeplock_release(&lock);
    for (int i = 0; i < 3; i++)
        EXPECT_EQUAL(worker_join(waiters[i]), 0);
}

SELFTEST(condvar_forgets_a_signal_and_times_out)
{
    init();
    condvar_signal(&changed);
    condvar_broadcast(&changed);
    uint64_t deadline = clock_now() + 2 * MILLISECOND;
    EXPECT_EQUAL(wait_once_until(deadline, 1), -ETIMEDOUT);
    EXPECT(clock_now() >= deadline);
    EXPECT_EQUAL(wait_once_until(NO_WAIT, 2), -ETIMEDOUT);
}

SELFTEST(condvar_can_be_interrupted_and_spends_no_signal)
{
    init();
    struct worker *first = sleeper_start(wait_once, 1), *second = sleeper_start(wait_once, 2);
    thread_interrupt(first->thread);
    condvar_signal(&changed);
    EXPECT_EQUAL(worker_join(first), -EINTR);
    EXPECT_EQUAL(worker_join(second), 0);
}

static int await_ready(int unused)
{
    (void)unused;
    sleeplock_acquire(&lock);
    while (!is_ready)
        condvar_wait(&changed, &lock);
    bool is_held = sleeplock_is_held(&lock);
    sleeplock_release(&lock);
    return is_held;
}

static int make_ready(int unused)
{
    (void)unused;
    sleeplock_acquire(&lock);
    is_ready = true;
    condvar_signal(&changed);
    sleeplock_release(&lock);
    return true;
}

static void expect_both_true(int first, int second)
{
    EXPECT(first && second);
}

SELFTEST(condvar_loses_no_wakeup_wherever_preempted)
{
    sweep(init, await_ready, make_ready, expect_both_true);
    sweep(init, make_ready, await_ready, expect_both_true);
}

static int use_seat(int number)
{
    sleeplock_acquire(&lock);
    while (free_seats == 0)
        condvar_wait_until(&changed, &lock, number == 0 ? deadline_soon() : WAIT_FOREVER);
    EXPECT(--free_seats >= 0);
    sleeplock_release(&lock);
    dawdle();
    sleeplock_acquire(&lock);
    free_seats++;
    condvar_signal(&changed);
    sleeplock_release(&lock);
    return 1;
}

SELFTEST(condvar_excludes_and_progresses_in_a_crowd)
{
    init();
    free_seats = 1;
    crowd_run(use_seat);
    EXPECT_EQUAL(free_seats, 1);
}
