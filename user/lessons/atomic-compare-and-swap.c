/* A spinlock from compare-and-swap.
 *
 * It stores `true` only if the lock is still `false`, and says whether it did. On x86 this is `lock cmpxchg`.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static int is_held; /* used only through the atomic built-ins */

static void lock(void)
{
    while (!__sync_bool_compare_and_swap(&is_held, false, true))
        continue;
}

static void unlock(void)
{
    __sync_lock_release(&is_held);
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
