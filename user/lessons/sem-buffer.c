/* The bounded buffer from three semaphores.
 *
 * `empty` counts free slots, `full` counts items, and `mutex` guards the buffer. A thread waits for its slot or item
 * first, so it never sleeps with the mutex held.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/producer_consumer.h"

static sem_t empty, full, mutex;

static void put(int item)
{
    LINE(1, sem_wait(&empty));
    LINE(2, sem_wait(&mutex));
    LINE(3, item_put(item));
    LINE(4, sem_post(&mutex));
    LINE(5, sem_post(&full));
}

static int get(void)
{
    LINE(1, sem_wait(&full));
    LINE(2, sem_wait(&mutex));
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
