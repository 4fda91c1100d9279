/* A queue with two locks and a dummy node: a put and a get never wait for each other.
 *
 * The queue is in parts/queue.h. Take `_Atomic` off its `next`, and `explore` finds the race in the empty queue.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/queue.h"

static struct queue queue;
static int total;

static void *producer(void *value)
{
    queue_put(&queue, (int)(long)value);
    return NULL;
}

static void *consumer(void *unused)
{
    for (int value; queue_get(&queue, &value);)
        total += value;
    return unused;
}

int main(void)
{
    queue_init(&queue);
    thread_start(producer, 1);
    thread_start(producer, 10);
    thread_start(consumer, 0);
    threads_join();
    consumer(NULL); /* takes what came too late */
    printf("the values add up to %d\n", total);
    assert(total == 11);
}
