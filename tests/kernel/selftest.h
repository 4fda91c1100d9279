/* What a self-test is made of: how it is declared, how it fails, and the threads and interruptions that it can use. */
#pragma once

#include "arch/trap.h"
#include "base/macros.h"
#include "dev/clock.h"
#include "sched/scheduler.h"
#include "sync/semaphore.h"

struct selftest {
    const char *name;
    void (*run)(void);
    int least_cpus;
    bool is_destructive; /* it panics, hangs or leaks on purpose, so it runs only if the boot names it in full */
};

/* link.ld gathers these sections, in order of name. */
#define SELFTEST_DECLARE(name, least_cpus, is_destructive)                                                             \
    static void test_##name(void);                                                                                     \
    __attribute__((used, aligned(4), section(".selftests." #name))) static const struct selftest entry_##name = {      \
        #name, test_##name, least_cpus, is_destructive};                                                               \
    static void test_##name(void)

#define SELFTEST(name)             SELFTEST_DECLARE(name, 1, false)
#define SELFTEST_ON_TWO_CPUS(name) SELFTEST_DECLARE(name, 2, false)
#define SELFTEST_DESTRUCTIVE(name) SELFTEST_DECLARE(name, 1, true)

/* runner.c. A test goes on after a failure, and its first is reported. Any thread or handler may fail it. */

void selftest_expect(const char *file, int line, const char *text, int actual, int expected);

#define EXPECT_EQUAL(actual, expected) selftest_expect(__FILE__, __LINE__, #actual, actual, expected)
#define EXPECT(condition)              selftest_expect(__FILE__, __LINE__, #condition, !!(condition), true)

/* Tests run in the middle of the range, with room on both sides. */
enum { TEST_PRIORITY = 50 };

/* jitter.c */

/* Makes ticks come at random intervals, with a quantum of one tick. */
void jitter_start(uint32_t seed);
void jitter_stop(void);

uint32_t random_below(uint32_t limit);

/* Wastes a random moment. With interrupts on it may also yield. */
void dawdle(void);

/* A deadline that will pass within a tick or two. */
uint64_t deadline_soon(void);

/* If set, these are called in each tick's handler, and after each instruction that runs with the trap flag. */
extern void (*volatile on_tick)(void);
extern void (*volatile on_step)(struct trap_frame *frame);

/* workers.c: threads that can be watched and joined. */

struct thread *thread_prepare(const char *name, int priority, void (*function)(void *), void *argument);

typedef int worker_function(int argument);

struct worker {
    struct thread *thread; /* alive until worker_join */
    worker_function *function;
    int argument, result;
    volatile bool is_done;
    struct semaphore finished, joined;
};

struct worker *worker_start_at(int priority, worker_function *function, int argument);
struct worker *worker_start(worker_function *function, int argument);

/* Waits until the worker sleeps, and returns true, or until it is done. */
bool worker_falls_asleep(struct worker *worker);

/* Starts a worker, and expects it to go to sleep. */
struct worker *sleeper_start_at(int priority, worker_function *function, int argument);
struct worker *sleeper_start(worker_function *function, int argument);

int worker_join(struct worker *worker);

/* Has CROWD_SIZE workers call `round` with their number, over and over, for a short time. Returns the results' sum. */
enum { CROWD_SIZE = 5 };
int crowd_run(worker_function *round);

/* Parks all CPUs but one until the test ends, so that the order in which threads run is certain. */
void cpus_confine(void);
void cpus_free(void);

/* Lets other threads run, the less urgent too. */
void nap(void);

/* A record of the order in which things happened, as the digits of a number. The runner clears it. */
extern _Atomic int history;
int history_add(int digit);

/* sweep.c */

/* Calls `function` with on_step following it, until it returns or gives up the CPU. */
int stepped_call(worker_function *function, int argument);

/* Runs `victim` once for each instruction that it executes with interrupts on, preempts it there, and runs `rival`
 * until that is done or asleep. Both must then finish. `verify` gets their results.
 */
void sweep(void (*prepare)(void), worker_function *victim, worker_function *rival, void (*verify)(int, int));

/* A compiler may otherwise make one instruction of the load and the store, which no preemption could split. */
static inline void increment_in_two_steps(volatile int *counter)
{
    int seen = *counter;
    __asm__ volatile("" : "+r"(seen));
    *counter = seen + 1;
}
