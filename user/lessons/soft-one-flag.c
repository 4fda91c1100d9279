/* Test one flag, then set it: two threads get in.
 *
 * Each load and store is atomic, but the pair is not. Both threads can see the flag clear before either sets it.
 *
 * Expect: explore -> assertion "others_inside == 0"
 */
#include "parts/critical.h"

static atomic_bool is_held;

static void lock(void)
{
    while (is_held)
        continue;
    is_held = true;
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
