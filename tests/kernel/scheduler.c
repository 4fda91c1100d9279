/* Tests of threads and the scheduler. */
#include "selftest.h"

static _Atomic int arrived, ticks_seen;
static volatile int turn;

static int report_interrupts(int unused)
{
    (void)unused;
    return interrupts_are_on();
}

/* The thread that ran before leaves with interrupts off, which is the state that a new one must not inherit. */
SELFTEST(scheduler_starts_a_thread_with_interrupts_on)
{
    cpus_confine();
    interrupts_off();
    struct worker *worker = worker_start_at(TEST_PRIORITY + 1, report_interrupts, 0);
    scheduler_yield();
    EXPECT(!interrupts_are_on());
    interrupts_on();
    EXPECT(worker_join(worker));
}

static int spin_for_turns(int number)
{
    for (int mine = number; mine < 9; mine += 3) {
        while (turn != mine)
            continue;
        turn = mine + 1;
    }
    return 0;
}

SELFTEST(scheduler_preempts_threads_that_never_yield)
{
    cpus_confine();
    turn = 0;
    struct worker *second = worker_start(spin_for_turns, 1), *third = worker_start(spin_for_turns, 2);
    spin_for_turns(0);
    worker_join(second);
    worker_join(third);
    EXPECT_EQUAL(turn, 9);
}

static int sign_and_yield(int digit)
{
    for (int i = 0; i < 3; i++) {
        history_add(digit);
        scheduler_yield();
    }
    return 0;
}

/* Without a quantum, so that only the test decides when it gives up the CPU. */
static struct worker *fifo_start(int priority, worker_function *function, int argument)
{
    interrupts_off();
    struct worker *worker = worker_start_at(priority, function, argument);
    worker->thread->has_no_quantum = true;
    interrupts_on();
    return worker;
}

SELFTEST(scheduler_yield_goes_round_in_order)
{
    struct worker *workers[3];
    cpus_confine();
    for (int i = 0; i < 3; i++)
        workers[i] = fifo_start(TEST_PRIORITY - 1, sign_and_yield, i + 1);
    for (int i = 0; i < 3; i++)
        worker_join(workers[i]);
    EXPECT_EQUAL(history, 123123123);
}

SELFTEST(scheduler_runs_the_most_urgent_first)
{
    static const int urgency[] = {2, 4, 1, 3};
    struct worker *workers[COUNT_OF(urgency)];
    cpus_confine();
    for (size_t i = 0; i < COUNT_OF(urgency); i++)
        workers[i] = worker_start_at(urgency[i], history_add, urgency[i]);
    scheduler_yield();
    EXPECT_EQUAL(history, 0);
    scheduler_set_priority(workers[2]->thread, 5);
    for (size_t i = 0; i < COUNT_OF(urgency); i++)
        worker_join(workers[i]);
    EXPECT_EQUAL(history, 1432);
}

static void count_tick(void)
{
    ticks_seen += current_thread()->has_no_quantum;
}

/* A more urgent thread comes and goes in the middle, and even then its equal must not get ahead. */
static int outlast_ticks(int digit)
{
    struct worker *urgent = worker_start_at(TEST_PRIORITY + 1, history_add, digit);
    while (ticks_seen < 5 || !urgent->is_done)
        continue;
    history_add(digit + 1);
    return worker_join(urgent);
}

SELFTEST(scheduler_leaves_the_cpu_to_a_thread_with_no_quantum)
{
    cpus_confine();
    ticks_seen = 0;
    on_tick = count_tick;
    struct worker *first = fifo_start(TEST_PRIORITY - 1, outlast_ticks, 1);
    struct worker *second = fifo_start(TEST_PRIORITY - 1, history_add, 3);
    worker_join(first);
    worker_join(second);
    EXPECT_EQUAL(history, 123);
}

/* With interrupts off nobody can take turns, so all get through only if each has a CPU. */
static int meet_all(int unused)
{
    (void)unused;
    arrived++;
    while (arrived < cpu_count)
        spin_pause();
    return 1 << current_cpu()->index;
}

static int meet_all_unpreempted(int unused)
{
    interrupts_off();
    int bit = meet_all(unused);
    interrupts_on();
    return bit;
}

SELFTEST_ON_TWO_CPUS(scheduler_uses_every_cpu)
{
    struct worker *workers[CPU_LIMIT];
    arrived = 0;
    interrupts_off();
    for (int i = 1; i < cpu_count; i++)
        workers[i] = worker_start(meet_all_unpreempted, 0);
    int used = meet_all(0);
    interrupts_on();
    for (int i = 1; i < cpu_count; i++)
        used |= worker_join(workers[i]);
    EXPECT_EQUAL(used, (1 << cpu_count) - 1);
}

static int sleep_briefly(int unused)
{
    (void)unused;
    uint64_t deadline = deadline_soon();
    EXPECT_EQUAL(thread_sleep_until(deadline), 0);
    EXPECT(clock_now() >= deadline);
    return 0;
}

SELFTEST(scheduler_ends_every_sleep_and_never_early)
{
    crowd_run(sleep_briefly);
}

static int sleep_for_an_hour(int unused)
{
    (void)unused;
    return thread_sleep_until(clock_now() + 3600 * SECOND);
}

SELFTEST(scheduler_sleep_can_be_interrupted)
{
    struct worker *sleeper = sleeper_start(sleep_for_an_hour, 0);
    thread_interrupt(sleeper->thread);
    EXPECT_EQUAL(worker_join(sleeper), -EINTR);
}

static int start_and_join(int unused)
{
    EXPECT(worker_join(worker_start(report_interrupts, unused)));
    return 0;
}

/* The runner's leak check does the rest. */
SELFTEST(scheduler_frees_the_threads_of_a_crowd)
{
    crowd_run(start_and_join);
}
