/* A flag each, set and then test: both threads spin for ever.
 *
 * Two can never be inside together. But if both raise their flags before either looks, each waits for the other.
 *
 * Expect: explore -> livelock
 */
#include "parts/critical.h"

static atomic_bool wants[2];

static void lock(long me)
{
    wants[me] = true;
    while (wants[1 - me])
        continue;
}

static void unlock(long me)
{
    wants[me] = false;
}

static void *contender(void *number)
{
    long me = (long)number;
    for (int round = 0; round < 1 + me; round++) {
        lock(me);
        critical_section();
        unlock(me);
    }
    return NULL;
}

int main(void)
{
    return contenders_run(contender, 2);
}
