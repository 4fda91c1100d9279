/* The bounded buffer under a lock.
 *
 * The lock covers the test as well as the change.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/buffer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct buffer buffer = {.slots = 4};

static void *producer(void *unused)
{
    pthread_mutex_lock(&lock);
    if (!buffer_is_full(&buffer))
        buffer_put(&buffer, 2);
    pthread_mutex_unlock(&lock);
    return unused;
}

static void *consumer(void *unused)
{
    pthread_mutex_lock(&lock);
    if (!buffer_is_empty(&buffer))
        buffer_get(&buffer);
    pthread_mutex_unlock(&lock);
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
