/* The plain mutex lets a thread starve.
 *
 * Unlock wakes a waiter but does not give it the lock. A thread that comes straight back takes it again first.
 *
 * Expect: run --cpus 1 -> assertion "overtakes < threads"
 * Expect: explore -- --threads 2 --rounds 3 --hold 0 -> assertion "overtakes < threads"
 */
#include "parts/overtakes.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static atomic_long arrivals;

static long lock(void)
{
    long place = arrivals++;
    pthread_mutex_lock(&mutex);
    return place;
}

static void unlock(void)
{
    pthread_mutex_unlock(&mutex);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    long overtakes = overtakes_measure(argv);
    assert(overtakes < threads);
}
