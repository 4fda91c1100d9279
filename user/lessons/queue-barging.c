/* A newcomer takes the lock from the thread that was just woken.
 *
 * Unlock frees the lock and also wakes a waiter, who takes it without looking again. A third thread can get there
 * first, and then both are inside.
 *
 * Expect: explore -> assertion "others_inside == 0"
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
        park_and_unlock(me, &guard);
        pthread_mutex_lock(&guard);
    }
    is_held = true;
    pthread_mutex_unlock(&guard);
}

static void unlock(void)
{
    pthread_mutex_lock(&guard);
    is_held = false;
    if (!buffer_is_empty(&waiters))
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
