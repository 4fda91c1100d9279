/* A ticket lock from one condition variable and broadcast.
 *
 * It is as fair as fair-fifo and half as long, but each release wakes every waiter. The lock is in
 * parts/ticket_lock.h.
 *
 * Expect: run --cpus 1 -> ok "one wait: 0"
 * Expect: explore --exhaustive -- --threads 2 --rounds 2 --hold 0 -> ok
 */
#include "parts/overtakes.h"
#include "parts/ticket_lock.h"

static struct ticket_lock fair = {.guard = PTHREAD_MUTEX_INITIALIZER, .called = PTHREAD_COND_INITIALIZER};

static long lock(void)
{
    return ticket_lock_acquire(&fair);
}

static void unlock(void)
{
    ticket_lock_release(&fair);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    long overtakes = overtakes_measure(argv);
    printf("wakeups: %ld\n", fair.wakeups);
    assert(overtakes == 0);
}
