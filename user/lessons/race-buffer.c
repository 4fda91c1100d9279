/* A bounded buffer with a bare count loses track of its items.
 *
 * The producer and the consumer use different slots, so it looks safe. But both change `count`, in buffer_put and
 * buffer_get, and a change can be lost.
 *
 * Expect: explore -> assertion "data race on buffer.count"
 */
#include "parts/buffer.h"

static struct buffer buffer = {.slots = 4};

static void *producer(void *unused)
{
    if (!buffer_is_full(&buffer))
        buffer_put(&buffer, 2);
    return unused;
}

static void *consumer(void *unused)
{
    if (!buffer_is_empty(&buffer))
        buffer_get(&buffer);
    return unused;
}

int main(void)
{
    buffer_put(&buffer, 1);
    thread_start(producer, 0);
    thread_start(consumer, 0);
    threads_join();
    printf("two went in and one came out: the count is %d\n", buffer.count);
    assert(buffer.count == 1);
}
