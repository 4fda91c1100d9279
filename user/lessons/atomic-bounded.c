/* Test-and-set with bounded waiting: at most N - 1 threads get in before a waiter.
 *
 * Unlock looks round the circle and hands the lock, still held, to the next thread that waits.
 *
 * Expect: explore --schedules 150 -> ok
 */
#include "parts/critical.h"

#define THREADS 3

static atomic_bool is_held, is_waiting[THREADS];
static atomic_int entries;

static void lock(long me)
{
    is_waiting[me] = true;
    int entries_before = entries;
    while (is_waiting[me] && atomic_exchange(&is_held, true))
        continue;
    is_waiting[me] = false;
    int overtakes = entries++ - entries_before;
    assert(overtakes <= THREADS - 1);
}

static void unlock(long me)
{
    long next = (me + 1) % THREADS;
    while (next != me && !is_waiting[next])
        next = (next + 1) % THREADS;
    if (next == me)
        is_held = false;
    else
        is_waiting[next] = false;
}

static void *contender(void *number)
{
    long me = (long)number;
    for (int round = 0; round < 3; round++) {
        lock(me);
        critical_section();
        unlock(me);
    }
    return NULL;
}

int main(void)
{
    return contenders_run(contender, THREADS);
}
