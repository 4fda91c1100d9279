/* A sleeping lock loses a wakeup between the test and the sleep.
 *
 * The waiter sees the lock held. Before it parks, the holder unlocks and wakes it, which does nothing.
 *
 * Expect: explore -> deadlock "parked"
 */
#include "parts/critical.h"
#include "parts/park.h"

static atomic_bool is_held;

static void lock(long me)
{
    while (atomic_exchange(&is_held, true))
        park(me);
}

static void unlock(long me)
{
    is_held = false;
    unpark(1 - me);
}

static void *contender(void *number)
{
    long me = (long)number;
    lock(me);
    critical_section();
    unlock(me);
    return NULL;
}

int main(void)
{
    parking_init();
    return contenders_run(contender, 2);
}
