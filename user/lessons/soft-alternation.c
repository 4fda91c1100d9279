/* Strict alternation: a thread waits for one that has left.
 *
 * Thread 1 wants two turns and thread 0 only one, so nobody hands the last turn over. Under `run` this spins until
 * you press Ctrl-C.
 *
 * Expect: explore -> livelock
 */
#include "parts/critical.h"

static atomic_long turn;

static void lock(long me)
{
    while (turn != me)
        continue;
}

static void unlock(long me)
{
    turn = 1 - me;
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
