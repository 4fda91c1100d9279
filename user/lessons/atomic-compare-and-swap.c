/* A spinlock from compare-and-swap.
 *
 * The store happens only if the lock still has the expected value. On x86 this is `lock cmpxchg`.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static atomic_bool is_held;

static void lock(void)
{
    bool expected = false;
    while (!atomic_compare_exchange_strong(&is_held, &expected, true))
        expected = false;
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
