/* Unlocking around put and get lets two threads into the buffer.
 *
 * Both consumers can see the one item, let go of the lock, and take it. A put and a get can also lose a count.
 *
 * Expect: explore -> assertion "data race on buffer"
 */
#include "parts/producer_consumer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER;
static pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER;

static void put(int item)
{
    LINE(1, pthread_mutex_lock(&lock));
    while (buffer_is_full(&buffer))
        LINE(2, pthread_cond_wait(&not_full, &lock));
    pthread_mutex_unlock(&lock);
    LINE(3, item_put(item));
    pthread_mutex_lock(&lock);
    LINE(4, pthread_cond_signal(&not_empty));
    LINE(5, pthread_mutex_unlock(&lock));
}

static int get(void)
{
    LINE(1, pthread_mutex_lock(&lock));
    while (buffer_is_empty(&buffer))
        LINE(2, pthread_cond_wait(&not_empty, &lock));
    pthread_mutex_unlock(&lock);
    int item = LINE(3, item_get());
    pthread_mutex_lock(&lock);
    LINE(4, pthread_cond_signal(&not_full));
    LINE(5, pthread_mutex_unlock(&lock));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    workload_parse(argv);
    return workload_run();
}
