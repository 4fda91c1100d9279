/* A spinlock from test-and-set.
 *
 * It is soft-one-flag with the test and the set in one instruction: atomic_exchange compiles to `xchg`.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static atomic_bool is_held;

static void lock(void)
{
    while (atomic_exchange(&is_held, true))
        continue;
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
