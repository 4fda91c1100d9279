/* Tests of the inheritance lock: first as a lock, and then for what its owners borrow. */
#include "lock_suite.h"

#include "sync/inheritlock.h"

enum { LOW = TEST_PRIORITY - 2, MEDIUM = TEST_PRIORITY + 2, HIGH = TEST_PRIORITY + 4, LOCK_COUNT = 3 };

static struct inheritlock locks[LOCK_COUNT];
static struct semaphore cue;

static void init(void)
{
    for (int i = 0; i < LOCK_COUNT; i++)
        inheritlock_init(&locks[i], "inheritance lock under test");
    semaphore_init(&cue, "the cue", 0);
}

static int acquire_until(uint64_t deadline)
{
    return inheritlock_acquire_until(&locks[0], deadline);
}

static void release(void)
{
    inheritlock_release(&locks[0]);
}

static const struct lock_kind kind = {init, acquire_until, release};

LOCK_SUITE(inheritlock, &kind)

static int visit(int index)
{
    int result = inheritlock_acquire_until(&locks[index], NO_DEADLINE);
    if (result == 0)
        inheritlock_release(&locks[index]);
    return result;
}

/* Holds one lock while it visits the one before, and returns its priority afterwards. */
static int extend_chain(int index)
{
    inheritlock_acquire(&locks[index]);
    visit(index - 1);
    inheritlock_release(&locks[index]);
    return current_thread()->priority;
}

SELFTEST(inheritlock_lends_along_a_chain_and_takes_back_on_release)
{
    init();
    inheritlock_acquire(&locks[0]);
    struct worker *near = sleeper_start_at(LOW, extend_chain, 1), *far = sleeper_start_at(LOW, extend_chain, 2);
    EXPECT_EQUAL(current_thread()->priority, TEST_PRIORITY);
    struct worker *urgent = sleeper_start_at(HIGH, visit, 2);
    EXPECT_EQUAL(far->thread->priority, HIGH);
    EXPECT_EQUAL(near->thread->priority, HIGH);
    EXPECT_EQUAL(current_thread()->priority, HIGH);
    release();
    EXPECT_EQUAL(current_thread()->priority, TEST_PRIORITY);
    EXPECT_EQUAL(worker_join(near), LOW);
    EXPECT_EQUAL(worker_join(far), LOW);
    worker_join(urgent);
}

SELFTEST(inheritlock_takes_back_along_a_chain_when_a_waiter_gives_up)
{
    init();
    inheritlock_acquire(&locks[0]);
    struct worker *between = sleeper_start_at(MEDIUM, extend_chain, 1), *urgent = sleeper_start_at(HIGH, visit, 1);
    EXPECT_EQUAL(current_thread()->priority, HIGH);
    thread_interrupt(urgent->thread);
    EXPECT_EQUAL(worker_join(urgent), -EINTR);
    EXPECT_EQUAL(between->thread->priority, MEDIUM);
    EXPECT_EQUAL(current_thread()->priority, MEDIUM);
    release();
    worker_join(between);
}

static int time_out(int unused)
{
    (void)unused;
    return acquire_until(clock_now() + 2 * MILLISECOND);
}

SELFTEST(inheritlock_takes_back_on_timeout_from_an_owner_that_never_yields)
{
    init();
    cpus_confine();
    current_thread()->has_no_quantum = true;
    inheritlock_acquire(&locks[0]);
    struct worker *urgent = worker_start_at(HIGH, time_out, 0);
    while (!urgent->is_done)
        continue;
    EXPECT_EQUAL(current_thread()->priority, TEST_PRIORITY);
    EXPECT_EQUAL(worker_join(urgent), -ETIMEDOUT);
    release();
}

SELFTEST(inheritlock_owner_keeps_what_its_other_locks_lend)
{
    for (int first = 0; first < 2; first++) {
        init();
        inheritlock_acquire(&locks[0]);
        inheritlock_acquire(&locks[1]);
        struct worker *medium = sleeper_start_at(MEDIUM, visit, 0), *high = sleeper_start_at(HIGH, visit, 1);
        inheritlock_release(&locks[first]);
        EXPECT_EQUAL(current_thread()->priority, first == 0 ? HIGH : MEDIUM);
        inheritlock_release(&locks[1 - first]);
        EXPECT_EQUAL(current_thread()->priority, TEST_PRIORITY);
        worker_join(medium);
        worker_join(high);
    }
}

static int hold_until_cue(int unused)
{
    inheritlock_acquire(&locks[0]);
    semaphore_wait(&cue);
    release();
    return unused;
}

SELFTEST(inheritlock_follows_changes_of_base_priority)
{
    init();
    inheritlock_acquire(&locks[0]);
    struct worker *heir = sleeper_start_at(HIGH, hold_until_cue, 0), *other = sleeper_start_at(LOW, visit, 0);
    inheritlock_set_priority(current_thread(), LOW);
    EXPECT_EQUAL(current_thread()->priority, HIGH);
    inheritlock_set_priority(heir->thread, MEDIUM);
    EXPECT_EQUAL(current_thread()->priority, MEDIUM);
    inheritlock_set_priority(other->thread, TEST_PRIORITY);
    release();
    EXPECT_EQUAL(current_thread()->priority, LOW);
    inheritlock_set_priority(heir->thread, LOW); /* the waiter that is left now lends to the new owner */
    EXPECT_EQUAL(heir->thread->priority, TEST_PRIORITY);
    semaphore_post(&cue);
    worker_join(heir);
    worker_join(other);
}

static int cross(int index)
{
    inheritlock_acquire(&locks[index]);
    if (index == 0)
        semaphore_wait(&cue);
    int result = visit(1 - index);
    inheritlock_release(&locks[index]);
    EXPECT_EQUAL(current_thread()->priority, LOW);
    return result;
}

SELFTEST(inheritlock_survives_a_cycle)
{
    init();
    struct worker *first = sleeper_start_at(LOW, cross, 0), *second = sleeper_start_at(LOW, cross, 1);
    semaphore_post(&cue);
    EXPECT(worker_falls_asleep(first));
    struct worker *urgent = sleeper_start_at(HIGH, visit, 0);
    EXPECT(first->thread->priority == HIGH && second->thread->priority == HIGH);
    thread_interrupt(urgent->thread);
    EXPECT_EQUAL(worker_join(urgent), -EINTR);
    thread_interrupt(first->thread);
    EXPECT_EQUAL(worker_join(first), -EINTR);
    EXPECT_EQUAL(worker_join(second), 0);
}

static int nest_in_crowd(int number)
{
    int base = TEST_PRIORITY + (int)random_below(4), held[LOCK_COUNT], count = 0;
    inheritlock_set_priority(current_thread(), base);
    for (int i = 0; i < LOCK_COUNT; i++) {
        uint64_t deadline = number % 2 == 0 ? WAIT_FOREVER : deadline_soon();
        if (random_below(3) != 0 && inheritlock_acquire_until(&locks[i], deadline) == 0)
            held[count++] = i;
        dawdle();
    }
    for (int i = 0; i < count; i++)
        inheritlock_release(&locks[held[i]]);
    EXPECT_EQUAL(current_thread()->priority, base);
    return 0;
}

SELFTEST(inheritlock_leaves_no_loan_behind_in_a_crowd)
{
    init();
    crowd_run(nest_in_crowd);
}
