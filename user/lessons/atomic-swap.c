/* A spinlock from swap.
 *
 * There is one `false` in the whole program, and it is the key. A thread swaps with the lock until it holds that.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static atomic_bool is_held;

static void lock(void)
{
    bool mine = true;
    while (mine)
        mine = atomic_exchange(&is_held, mine);
}

static void unlock(void)
{
    is_held = false;
}

static void *contender(void *unused)
{
    lock();
    critical_section();
    unlock();
    return unused;
}

int main(void)
{
    return contenders_run(contender, 2);
}
