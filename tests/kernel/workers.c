/* Threads for tests. Whatever a test waits for is a state and never a time, so a slow host cannot fail it. */
#include "selftest.h"

#include "check/panic.h"
#include "mm/heap.h"

#define CROWD_TIME (12 * MILLISECOND)

enum { LEAST_ROUNDS = 3, YIELDS_BEFORE_NAP = 50, PARKING_PRIORITY = PRIORITY_MONITOR + 1 };

_Atomic int history;

static volatile bool is_confined;
static _Atomic int parked_count;

static worker_function *crowd_round;
static volatile uint64_t crowd_end;

struct thread *thread_prepare(const char *name, int priority, void (*function)(void *), void *argument)
{
    struct thread *thread = thread_create(name, function, argument);
    if (thread == NULL)
        panic("no memory for the self-test thread %s", name);
    scheduler_set_priority(thread, priority);
    return thread;
}

static void worker_thread(void *argument)
{
    struct worker *worker = argument;
    worker->result = worker->function(worker->argument);
    worker->is_done = true;
    semaphore_post(&worker->finished);
    semaphore_wait(&worker->joined);
    heap_free(worker);
}

struct worker *worker_start_at(int priority, worker_function *function, int argument)
{
    struct worker *worker = heap_alloc(sizeof *worker);
    ASSERT(worker != NULL);
    *worker = (struct worker){.thread = thread_prepare("worker", priority, worker_thread, worker),
                              .function = function,
                              .argument = argument,
                              .finished = SEMAPHORE_INIT("a worker's end", 0),
                              .joined = SEMAPHORE_INIT("being joined", 0)};
    thread_start(worker->thread);
    return worker;
}

struct worker *worker_start(worker_function *function, int argument)
{
    return worker_start_at(TEST_PRIORITY, function, argument);
}

void nap(void)
{
    thread_sleep_until(clock_now() + 50 * MICROSECOND);
}

bool worker_falls_asleep(struct worker *worker)
{
    for (int round = 0;; round++) {
        spinlock_acquire(&scheduler_lock);
        bool is_blocked = worker->thread->state == THREAD_BLOCKED, is_done = worker->is_done;
        spinlock_release(&scheduler_lock);
        if (is_blocked || is_done)
            return !is_done;
        if (round < YIELDS_BEFORE_NAP)
            scheduler_yield();
        else
            nap();
    }
}

struct worker *sleeper_start_at(int priority, worker_function *function, int argument)
{
    struct worker *sleeper = worker_start_at(priority, function, argument);
    EXPECT(worker_falls_asleep(sleeper));
    return sleeper;
}

struct worker *sleeper_start(worker_function *function, int argument)
{
    return sleeper_start_at(TEST_PRIORITY, function, argument);
}

int worker_join(struct worker *worker)
{
    semaphore_wait(&worker->finished);
    int result = worker->result;
    semaphore_post(&worker->joined);
    return result;
}

static int crowd_member(int number)
{
    int sum = 0;
    for (int round = 0; round < LEAST_ROUNDS || clock_now() < crowd_end; round++)
        sum += crowd_round(number);
    return sum;
}

int crowd_run(worker_function *round)
{
    struct worker *crowd[CROWD_SIZE];
    int sum = 0;
    crowd_round = round;
    crowd_end = clock_now() + CROWD_TIME;
    for (int i = 0; i < CROWD_SIZE; i++)
        crowd[i] = worker_start(crowd_member, i);
    for (int i = 0; i < CROWD_SIZE; i++)
        sum += worker_join(crowd[i]);
    return sum;
}

/* Nothing is more urgent, so it keeps its CPU. It halts, to leave the host's core to the CPU that works. */
static void park(void *unused)
{
    (void)unused;
    parked_count++;
    while (is_confined)
        interrupts_on_and_halt();
    parked_count--;
}

void cpus_confine(void)
{
    if (is_confined)
        return;
    is_confined = true;
    for (int i = 1; i < cpu_count; i++)
        thread_start(thread_prepare("parked", PARKING_PRIORITY, park, NULL));
    while (parked_count < cpu_count - 1)
        nap();
}

void cpus_free(void)
{
    is_confined = false;
    while (parked_count > 0)
        nap();
}

int history_add(int digit)
{
    int earlier = history;
    while (!__atomic_compare_exchange_n((int *)&history, &earlier, earlier * 10 + digit, false, __ATOMIC_SEQ_CST,
                                        __ATOMIC_SEQ_CST))
        continue;
    return 0;
}
