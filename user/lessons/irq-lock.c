/* Turning interrupts off is a lock on one CPU, and no lock on two.
 *
 * With interrupts off, the timer cannot take this CPU away. It says nothing to another CPU, which walks right in.
 * The threads go on until they have met inside, or have changed places 20 times.
 *
 * Expect: run --cpus 1 -> ok "not seen"
 * Expect: run --cpus 2 -> exit "seen in round"
 */
#include "parts/kernel.h"

static atomic_int threads_inside, changes;
static atomic_long rounds, last_inside, bad_round;

static void *contender(void *me)
{
    while (bad_round == 0 && changes < 20 && rounds < 1000000) {
        MUST(lk_irq_disable());
        if (threads_inside++ > 0)
            bad_round = rounds + 1;
        changes += atomic_exchange(&last_inside, (long)me) != (long)me;
        for (volatile int work = 0; work < 5000; work++)
            continue;
        rounds++;
        threads_inside--;
        MUST(lk_irq_restore());
    }
    return NULL;
}

int main(void)
{
    threads_start(contender, 2);
    threads_join();
    printf("CPUs: %d; two threads inside: ", lk_cpu_count());
    if (bad_round != 0) {
        printf("seen in round %ld\n", (long)bad_round);
        return 1;
    }
    printf("not seen in %ld rounds\n", (long)rounds);
}
