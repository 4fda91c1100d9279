/* The guard is released before the thread is asleep.
 *
 * In that gap the holder can take the waiter off the queue and wake it. The waiter then parks, with the lock in its
 * hands and nobody left to wake it.
 *
 * Expect: explore -> deadlock "parked"
 */
#include "parts/buffer.h"
#include "parts/critical.h"
#include "parts/park.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER; /* in a kernel, a spinlock */
static bool is_held;
static struct buffer waiters = {.slots = SLEEPER_LIMIT};

static void lock(long me)
{
    pthread_mutex_lock(&guard);
    if (is_held) {
        buffer_put(&waiters, (int)me);
        pthread_mutex_unlock(&guard);
        park(me);
        return;
    }
    is_held = true;
    pthread_mutex_unlock(&guard);
}

static void unlock(void)
{
    pthread_mutex_lock(&guard);
    if (buffer_is_empty(&waiters))
        is_held = false;
    else
        unpark(buffer_get(&waiters));
    pthread_mutex_unlock(&guard);
}

static void *contender(void *number)
{
    long me = (long)number;
    lock(me);
    critical_section();
    unlock();
    return NULL;
}

int main(void)
{
    parking_init();
    return contenders_run(contender, 3);
}
