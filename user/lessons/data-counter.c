/* A counter under one lock: always exact, and every thread queues for it.
 *
 * The counter is in parts/counter.h.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/counter.h"

static struct counter counter;

static void *worker(void *unused)
{
    for (int i = 0; i < 3; i++)
        counter_add(&counter, 1);
    return unused;
}

int main(void)
{
    counter_init(&counter);
    threads_start(worker, 2);
    threads_join();
    printf("the count is %ld\n", counter_read(&counter));
    assert(counter_read(&counter) == 6);
}
