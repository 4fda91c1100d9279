/* A FIFO lock from a list, with a condition variable for each waiter.
 *
 * Nobody is overtaken, and each release wakes exactly the thread that is next. The lock is in parts/fifo_lock.h.
 *
 * Expect: run --cpus 1 -> ok "one wait: 0"
 * Expect: explore --exhaustive -- --threads 2 --rounds 2 --hold 0 -> ok
 */
#include "parts/fifo_lock.h"
#include "parts/overtakes.h"

static struct fifo_lock fair = {.guard = PTHREAD_MUTEX_INITIALIZER};

static long lock(void)
{
    return fifo_lock_acquire(&fair);
}

static void unlock(void)
{
    fifo_lock_release(&fair);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    long overtakes = overtakes_measure(argv);
    printf("wakeups: %ld\n", fair.wakeups);
    assert(overtakes == 0);
}
