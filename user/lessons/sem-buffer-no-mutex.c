/* The bounded buffer without a mutex: two threads are in the buffer at once.
 *
 * `empty` and `full` say how many may go ahead, not that they go one at a time. With a single slot that is the same.
 *
 * Expect: explore -> assertion "data race on buffer"
 * Expect: explore --exhaustive -- --slots 1 -> ok
 */
#include "parts/producer_consumer.h"

static sem_t empty, full;

static void put(int item)
{
    LINE(1, sem_wait(&empty));
    LINE(3, item_put(item));
    LINE(5, sem_post(&full));
}

static int get(void)
{
    LINE(1, sem_wait(&full));
    int item = LINE(3, item_get());
    LINE(5, sem_post(&empty));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    buffer.slots = 2;
    workload_parse(argv);
    sem_init(&empty, 0, buffer.slots);
    sem_init(&full, 0, 0);
    return workload_run();
}
