/* The bounded buffer with the mutex taken first: deadlock.
 *
 * A consumer sleeps on `full` while it holds `mutex`, which the producer needs before it can post `full`.
 *
 * Expect: explore -> deadlock "mutex"
 */
#include "parts/producer_consumer.h"

static sem_t empty, full, mutex;

static void put(int item)
{
    LINE(1, sem_wait(&mutex));
    LINE(2, sem_wait(&empty));
    LINE(3, item_put(item));
    LINE(4, sem_post(&mutex));
    LINE(5, sem_post(&full));
}

static int get(void)
{
    LINE(1, sem_wait(&mutex));
    LINE(2, sem_wait(&full));
    int item = LINE(3, item_get());
    LINE(4, sem_post(&mutex));
    LINE(5, sem_post(&empty));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    buffer.slots = 2;
    workload_parse(argv);
    sem_init(&empty, 0, buffer.slots);
    sem_init(&full, 0, 0);
    sem_init(&mutex, 0, 1);
    return workload_run();
}
