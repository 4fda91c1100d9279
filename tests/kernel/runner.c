/* Runs each self-test in a thread of its own, watches it for hangs and leaks, and prints TAP. */
#include "check/selftest.h"
#include "selftest.h"

#include "base/string.h"
#include "dev/console.h"
#include "dev/input.h"
#include "mm/heap.h"
#include "mm/stack.h"
#include "options.h"
#include "proc/process.h"

#define print(...) console_printf(LINK_STDOUT, __VA_ARGS__)

/* In milliseconds. A loaded host can be very slow, but a test that has failed already need not be waited for. */
enum { DEFAULT_PATIENCE = 60000, PATIENCE_AFTER_FAILURE = 1000, WATCH_INTERVAL = 20 };
enum { STUCK_THREADS_SHOWN = 16, PAGES_NEEDED = 1024 };

extern const struct selftest selftests_start[], selftests_end[];

struct request {
    const char *pattern;
    bool is_from_boot;
    int failures;
    struct semaphore done;
};

struct resources {
    int pages, blocks, threads; /* in use */
};

static struct failure {
    volatile uint32_t has_happened;
    const char *file, *text;
    int line, actual, expected;
} failure;

static struct semaphore test_returned = SEMAPHORE_INIT("the end of a self-test", 0);
static uint64_t patience;
static bool has_hung; /* the threads of that test are still about, so no later result could be trusted */

void selftest_expect(const char *file, int line, const char *text, int actual, int expected)
{
    if (actual != expected && exchange(&failure.has_happened, true) == false)
        failure = (struct failure){true, file, text, line, actual, expected};
}

static struct resources resources_in_use(void)
{
    struct resources used = {0};
    /* A dying thread leaves the list and is freed under this lock, so the three counts agree. */
    spinlock_acquire(&scheduler_lock);
    list_for_each (thread, &all_threads, struct thread, all_link)
        used.threads++;
    used.pages = (int)(page_total_count() - page_free_count() - stack_spare_pages());
    used.blocks = (int)heap_block_count();
    spinlock_release(&scheduler_lock);
    return used;
}

/* Threads that have been joined may still be on their way out. */
static bool has_leaked(struct resources before, struct resources *leak)
{
    uint64_t deadline = clock_now() + patience;
    struct resources now;
    while ((now = resources_in_use()).threads > before.threads && clock_now() < deadline)
        nap();
    *leak = (struct resources){now.pages - before.pages, now.blocks - before.blocks, now.threads - before.threads};
    return leak->pages > 0 || leak->blocks > 0 || leak->threads > 0;
}

static bool programs_are_running(void)
{
    int count = 0;
    sleeplock_acquire(&process_lock);
    list_for_each (process, &processes, struct process, link)
        count += !process->is_zombie;
    sleeplock_release(&process_lock);
    return count > 1; /* one is the shell */
}

static void test_thread(void *test)
{
    ((const struct selftest *)test)->run();
    cpus_free();
    semaphore_post(&test_returned);
}

static bool test_returns(void)
{
    uint64_t deadline = clock_now() + patience;
    while (semaphore_wait_until(&test_returned, clock_now() + WATCH_INTERVAL * MILLISECOND) != 0) {
        if (clock_now() > deadline)
            return false;
        if (failure.has_happened)
            deadline = MIN(deadline, clock_now() + PATIENCE_AFTER_FAILURE * MILLISECOND);
    }
    return true;
}

static void stuck_threads_report(void)
{
    struct {
        const char *name, *queue;
    } stuck[STUCK_THREADS_SHOWN];
    int count = 0;
    cpus_free();
    spinlock_acquire(&scheduler_lock);
    list_for_each (thread, &all_threads, struct thread, all_link) {
        bool is_of_test = thread->id > current_thread()->id && thread->task == NULL;
        if (is_of_test && thread->priority < PRIORITY_SHELL && count < STUCK_THREADS_SHOWN) {
            stuck[count].name = thread->name;
            stuck[count++].queue = thread->state == THREAD_BLOCKED ? thread->waiting_on->name : NULL;
        }
    }
    spinlock_release(&scheduler_lock);
    print("# it hangs:\n");
    for (int i = 0; i < count; i++)
        print(stuck[i].queue != NULL ? "#   %s waits for \"%s\"\n" : "#   %s runs\n", stuck[i].name, stuck[i].queue);
}

static bool test_passes(const struct selftest *test, int number, uint32_t seed, bool checks_leaks)
{
    if (cpu_count < test->least_cpus) {
        print("ok %d - %s # SKIP needs %d CPUs\n", number, test->name, test->least_cpus);
        return true;
    }
    struct resources before = resources_in_use(), leak;
    failure = (struct failure){0};
    history = 0;
    jitter_start(seed);
    thread_start(thread_prepare(test->name, TEST_PRIORITY, test_thread, (void *)test));
    has_hung = !test_returns();
    bool leaks = !has_hung && checks_leaks && has_leaked(before, &leak);
    jitter_stop();

    bool passes = !failure.has_happened && !has_hung && !leaks;
    print("%s %d - %s\n", passes ? "ok" : "not ok", number, test->name);
    if (failure.has_happened)
        print("# %s:%d: %s is %d, not %d\n", failure.file, failure.line, failure.text, failure.actual,
              failure.expected);
    if (leaks)
        print("# leaked %d pages, %d heap blocks and %d threads\n", leak.pages, leak.blocks, leak.threads);
    if (has_hung)
        stuck_threads_report();
    return passes;
}

static bool is_selected(const struct selftest *test, const struct request *request)
{
    if (test->is_destructive)
        return request->is_from_boot && strcmp(test->name, request->pattern) == 0;
    return strstr(test->name, request->pattern) != NULL;
}

static int bail_out(const char *reason)
{
    print("Bail out! %s\n", reason);
    return 1;
}

static int run_selected(const struct request *request)
{
    int count = 0, number = 0, failures = 0;
    for (const struct selftest *test = selftests_start; test < selftests_end; test++)
        count += is_selected(test, request);
    print("TAP version 13\n");
    if (count == 0)
        return bail_out("no self-test has that in its name");
    if (has_hung)
        return bail_out("an earlier self-test still hangs; boot again");

    uint32_t seed = option_number("seed", (uint32_t)cycles_now() % 1000000, 0, UINT32_MAX);
    patience = option_number("patience", DEFAULT_PATIENCE, 1, UINT32_MAX) * MILLISECOND;
    bool checks_leaks = !programs_are_running();
    print("1..%d\n# seed %u, %d CPU%s%s\n", count, seed, cpu_count, cpu_count == 1 ? "" : "s",
          checks_leaks ? "" : "; no leak checks, because programs are running");

    stack_trim(); /* or the monitor might, while a test keeps interrupts off */
    uint32_t earlier_stops = input_stop_count;
    for (const struct selftest *test = selftests_start; test < selftests_end; test++) {
        if (!is_selected(test, request))
            continue;
        failures += !test_passes(test, ++number, seed, checks_leaks);
        if (has_hung)
            return failures - 1 + bail_out("a self-test hangs");
        if (input_stop_count != earlier_stops)
            return failures + bail_out("interrupted");
    }
    return failures;
}

static void runner_thread(void *argument)
{
    struct request *request = argument;
    request->failures = run_selected(request);
    semaphore_post(&request->done);
}

/* The runner is a thread of its own because a signal to the shell would cut every one of its timed waits short. */
int selftest_run(const char *pattern)
{
    struct request request = {pattern, current_task() == NULL, 0, SEMAPHORE_INIT("the end of the self-tests", 0)};
    if (request.is_from_boot)
        scheduler_set_priority(current_thread(), PRIORITY_SHELL); /* or a hung test could keep it from powering off */
    if (page_free_count() < PAGES_NEEDED)
        return bail_out("there is too little free memory");
    thread_start(thread_prepare("self-test runner", PRIORITY_SHELL, runner_thread, &request));
    semaphore_wait(&request.done);
    return request.failures;
}
