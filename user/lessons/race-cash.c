/* Two cash machines both pay out the same money.
 *
 * Each reads the balance, decides, and writes it back. The decision is stale if the other machine acts in between.
 *
 * Expect: explore -> assertion "data race on balance"
 */
#include "parts/lesson.h"

static int balance = 100;
static int paid[2];

static void *machine(void *me)
{
    int seen = balance;
    if (seen >= 80) {
        balance = seen - 80;
        paid[(long)me] = 80;
    }
    return NULL;
}

int main(void)
{
    threads_start(machine, 2);
    threads_join();
    printf("paid %d and %d, which leaves %d\n", paid[0], paid[1], balance);
    assert(paid[0] + paid[1] + balance == 100);
}
