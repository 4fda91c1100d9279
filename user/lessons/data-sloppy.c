/* A sloppy counter gives up being exact, to leave the shared lock alone.
 *
 * Each CPU counts by itself up to a threshold S, so the shared value lags by at most CPUs times S. The counter is in
 * parts/counter.h.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/counter.h"

#define CPUS       2
#define THRESHOLD  5
#define INCREMENTS 13

static struct sloppy_counter counter;

static void *worker(void *cpu)
{
    for (int i = 0; i < INCREMENTS; i++)
        sloppy_increment(&counter, (long)cpu);
    return NULL;
}

int main(void)
{
    sloppy_init(&counter, THRESHOLD);
    threads_start(worker, CPUS);
    threads_join();
    long truth = (long)CPUS * INCREMENTS, lag = truth - sloppy_read(&counter);
    printf("counted %ld, and the counter says %ld\n", truth, truth - lag);
    assert(lag == counter.locals[0].value + counter.locals[1].value);
    assert(lag <= (long)CPUS * THRESHOLD);
}
