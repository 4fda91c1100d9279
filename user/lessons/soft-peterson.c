/* Peterson's lock: a flag each, and the last to arrive gives way.
 *
 * It is soft-two-flags with a tie-breaker. Both may write `turn`, but only one of the two values stays.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static atomic_bool wants[2];
static atomic_long turn;

static void lock(long me)
{
    wants[me] = true;
    turn = 1 - me;
    while (wants[1 - me] && turn != me)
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
