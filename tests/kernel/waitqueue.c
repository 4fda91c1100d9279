/* Tests of the wait queue. */
#include "selftest.h"

static struct spinlock guard = SPINLOCK_INIT("guard under test");
static struct waitqueue queue = WAITQUEUE_INIT("queue under test");

static int sleep_until(uint64_t deadline)
{
    spinlock_acquire(&guard);
    int result = waitqueue_sleep(&queue, &guard, deadline);
    EXPECT(spinlock_is_held(&guard));
    spinlock_release(&guard);
    EXPECT(interrupts_are_on());
    return result;
}

static int sleep_with_key(int key)
{
    current_thread()->wait_key = (uint64_t)key;
    return sleep_until(NO_DEADLINE);
}

static struct thread *wake_one(void)
{
    spinlock_acquire(&guard);
    struct thread *woken = waitqueue_wake_one(&queue);
    spinlock_release(&guard);
    return woken;
}

SELFTEST(waitqueue_wakes_the_most_urgent_and_then_the_oldest)
{
    static const int urgency[] = {0, 1, 0, 2, 1}, order[] = {3, 1, 4, 0, 2};
    struct worker *sleepers[COUNT_OF(order)];
    for (size_t i = 0; i < COUNT_OF(order); i++)
        sleepers[i] = sleeper_start_at(TEST_PRIORITY + urgency[i], sleep_with_key, 0);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        EXPECT(wake_one() == sleepers[order[i]]->thread);
    EXPECT(wake_one() == NULL);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        EXPECT_EQUAL(worker_join(sleepers[i]), 0);
}

SELFTEST(waitqueue_follows_a_change_of_priority)
{
    struct worker *first = sleeper_start(sleep_with_key, 0), *second = sleeper_start(sleep_with_key, 0);
    scheduler_set_priority(second->thread, TEST_PRIORITY + 1);
    EXPECT(wake_one() == second->thread);
    EXPECT(wake_one() == first->thread);
    worker_join(first);
    worker_join(second);
}

SELFTEST(waitqueue_wakes_by_key_or_all)
{
    struct worker *sleepers[5];
    for (int i = 0; i < 5; i++)
        sleepers[i] = sleeper_start(sleep_with_key, i % 2);
    spinlock_acquire(&guard);
    EXPECT_EQUAL(waitqueue_wake_matching(&queue, 7, 5), 0);
    EXPECT_EQUAL(waitqueue_wake_matching(&queue, 0, 2), 2);
    spinlock_release(&guard);
    for (int i = 0; i < 5; i++)
        EXPECT_EQUAL(worker_falls_asleep(sleepers[i]), i != 0 && i != 2);
    spinlock_acquire(&guard);
    EXPECT_EQUAL(waitqueue_wake_all(&queue), 3);
    spinlock_release(&guard);
    for (int i = 0; i < 5; i++)
        worker_join(sleepers[i]);
}

SELFTEST(waitqueue_times_out_and_never_early)
{
    EXPECT_EQUAL(sleep_until(NO_WAIT), -ETIMEDOUT);
    for (int i = 0; i < 8; i++) {
        uint64_t deadline = deadline_soon();
        EXPECT_EQUAL(sleep_until(deadline), -ETIMEDOUT);
        EXPECT(clock_now() >= deadline);
    }
    EXPECT(waitqueue_is_empty(&queue));
}

SELFTEST(waitqueue_remembers_an_interruption_until_it_is_cleared)
{
    thread_interrupt(current_thread());
    EXPECT_EQUAL(sleep_until(NO_DEADLINE), -EINTR);
    EXPECT_EQUAL(sleep_until(NO_DEADLINE), -EINTR);
    current_thread()->is_interrupted = false;
    EXPECT_EQUAL(sleep_until(deadline_soon()), -ETIMEDOUT);
}

/* Counts 1 for a wakeup given and -1 for one received. */
static int wake_or_sleep(int number)
{
    dawdle();
    return number < 2 ? wake_one() != NULL : -(sleep_until(deadline_soon()) == 0);
}

SELFTEST(waitqueue_spends_no_wakeup_on_a_thread_that_timed_out)
{
    EXPECT_EQUAL(crowd_run(wake_or_sleep), 0);
    EXPECT(waitqueue_is_empty(&queue));
}

static struct thread *watched;
static int steps_while_blocked;

/* What a waker on another CPU, or a tick on this one, would find after each instruction. */
static void expect_no_gap(struct trap_frame *frame)
{
    if (current_thread() != watched) {
        frame->eflags &= ~FLAG_TRAP;
        return;
    }
    bool waker_would_miss_it = !guard.locked && waitqueue_is_empty(&queue);
    bool could_run_twice = watched->state == THREAD_BLOCKED && !scheduler_lock.locked;
    EXPECT(!waker_would_miss_it);
    EXPECT(!could_run_twice);
    EXPECT(!(frame->eflags & FLAG_INTERRUPTS));
    steps_while_blocked += watched->state == THREAD_BLOCKED;
}

static int sleep_under_guard(int unused)
{
    (void)unused;
    return waitqueue_sleep(&queue, &guard, WAIT_FOREVER);
}

static int sleep_watched(int unused)
{
    watched = current_thread();
    /* Nothing may outrank it: a real preemption in such a gap would crash the kernel before we could report the gap. */
    watched->has_no_quantum = true;
    scheduler_set_priority(watched, PRIORITY_MONITOR);
    spinlock_acquire(&guard);
    int result = stepped_call(sleep_under_guard, unused);
    spinlock_release(&guard);
    return result;
}

SELFTEST(waitqueue_queues_releases_and_blocks_as_one_step)
{
    cpus_confine();
    steps_while_blocked = 0;
    on_step = expect_no_gap;
    struct worker *sleeper = sleeper_start(sleep_watched, 0);
    on_step = NULL;
    EXPECT(steps_while_blocked > 0);
    wake_one();
    worker_join(sleeper);
}
