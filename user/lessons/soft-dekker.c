/* Dekker's lock: a flag each, and a turn that says who backs off.
 *
 * When both flags are up, the thread whose turn it is not lowers its own and waits for the turn.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static atomic_bool wants[2];
static atomic_long turn;

static void lock(long me)
{
    wants[me] = true;
    while (wants[1 - me]) {
        if (turn != me) {
            wants[me] = false;
            while (turn != me)
                continue;
            wants[me] = true;
        }
    }
}

static void unlock(long me)
{
    turn = 1 - me;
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
