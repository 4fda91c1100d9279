/* Tests of the readers-writer lock: first its writers as a lock, and then what each policy promises. */
#include "lock_suite.h"

#include "sync/rwlock.h"

enum { WRITER_WEIGHT = 100 };

static struct rwlock lock;
static _Atomic int inside; /* 1 for each reader, and WRITER_WEIGHT for each writer */

static void init_with(enum rwlock_policy policy)
{
    rwlock_init(&lock, "readers-writer lock under test", policy);
}

static void init(void)
{
    init_with(RWLOCK_FAIR);
}

static int write_until(uint64_t deadline)
{
    return rwlock_write_until(&lock, deadline);
}

static void release(void)
{
    rwlock_release(&lock);
}

static const struct lock_kind kind = {init, write_until, release};

LOCK_SUITE(rwlock_writer, &kind)

/* A digit of 0 is left out of the history. */
static int visit_until(bool is_writer, uint64_t deadline, int digit)
{
    int result = is_writer ? write_until(deadline) : rwlock_read_until(&lock, deadline);
    if (result != 0)
        return result;
    int weight = is_writer ? WRITER_WEIGHT : 1, others = (inside += weight) - weight;
    EXPECT(is_writer ? others == 0 : others < WRITER_WEIGHT);
    if (digit != 0)
        history_add(digit);
    else if (on_step == NULL)
        dawdle();
    inside -= weight;
    release();
    return 0;
}

static int reader(int digit)
{
    return visit_until(false, NO_DEADLINE, digit);
}

static int writer(int digit)
{
    return visit_until(true, NO_DEADLINE, digit);
}

static int try_reader(int digit)
{
    return visit_until(false, NO_WAIT, digit);
}

static int hasty_visitor(int is_writer)
{
    return visit_until(is_writer, clock_now() + 2 * MILLISECOND, 0);
}

SELFTEST(rwlock_readers_overlap_and_keep_writers_out)
{
    for (enum rwlock_policy policy = RWLOCK_READERS_FIRST; policy <= RWLOCK_FAIR; policy++) {
        init_with(policy);
        rwlock_read(&lock);
        EXPECT_EQUAL(worker_join(worker_start(try_reader, 0)), 0);
        EXPECT_EQUAL(worker_join(worker_start(hasty_visitor, true)), -ETIMEDOUT);
        release();
        rwlock_write(&lock);
        EXPECT_EQUAL(worker_join(worker_start(hasty_visitor, false)), -ETIMEDOUT);
        release();
    }
}

/* While a writer is inside, there come writer 1, reader 2, writer 3 and another reader 2. */
static int order_after_a_writer(enum rwlock_policy policy)
{
    struct worker *waiters[4];
    init_with(policy);
    history = 0;
    rwlock_write(&lock);
    for (int i = 0; i < 4; i++)
        waiters[i] = i % 2 == 0 ? sleeper_start(writer, i + 1) : sleeper_start(reader, 2);
    release();
    for (int i = 0; i < 4; i++)
        worker_join(waiters[i]);
    return history;
}

SELFTEST(rwlock_order_follows_the_policy)
{
    EXPECT_EQUAL(order_after_a_writer(RWLOCK_READERS_FIRST), 2213);
    EXPECT_EQUAL(order_after_a_writer(RWLOCK_WRITERS_FIRST), 1322);
    EXPECT_EQUAL(order_after_a_writer(RWLOCK_FAIR), 2213);
}

SELFTEST(rwlock_lets_a_reader_pass_a_waiting_writer_only_if_readers_go_first)
{
    for (enum rwlock_policy policy = RWLOCK_READERS_FIRST; policy <= RWLOCK_FAIR; policy++) {
        init_with(policy);
        history = 0;
        rwlock_read(&lock);
        struct worker *early = sleeper_start(writer, 1), *late = worker_start(reader, 2);
        worker_falls_asleep(late);
        release();
        worker_join(early);
        worker_join(late);
        EXPECT_EQUAL(history, policy == RWLOCK_READERS_FIRST ? 21 : 12);
    }
}

SELFTEST(rwlock_writer_that_gives_up_lets_in_the_readers_behind_it)
{
    for (enum rwlock_policy policy = RWLOCK_WRITERS_FIRST; policy <= RWLOCK_FAIR; policy++) {
        init_with(policy);
        rwlock_read(&lock);
        struct worker *quitter = sleeper_start(writer, 0), *behind = sleeper_start(reader, 0);
        thread_interrupt(quitter->thread);
        EXPECT_EQUAL(worker_join(quitter), -EINTR);
        EXPECT(!worker_falls_asleep(behind));
        release();
        EXPECT_EQUAL(worker_join(behind), 0);
    }
}

static int visit_in_crowd(int number)
{
    dawdle();
    return visit_until(number < 2, number % 2 == 0 ? WAIT_FOREVER : deadline_soon(), 0) == 0;
}

SELFTEST(rwlock_excludes_and_progresses_in_a_crowd)
{
    for (enum rwlock_policy policy = RWLOCK_READERS_FIRST; policy <= RWLOCK_FAIR; policy++) {
        init_with(policy);
        crowd_run(visit_in_crowd);
        EXPECT_EQUAL(visit_until(true, NO_WAIT, 0), 0);
    }
}

static void expect_both_entered(int first, int second)
{
    EXPECT(first == 0 && second == 0);
}

SELFTEST(rwlock_loses_no_wakeup_wherever_preempted)
{
    sweep(init, reader, writer, expect_both_entered);
    sweep(init, writer, reader, expect_both_entered);
}
