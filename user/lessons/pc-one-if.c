/* One condition variable and `if`: a woken consumer finds the buffer empty.
 *
 * A signal only says that the state has changed. By the time the waiter runs, it may have changed again.
 *
 * Expect: explore -> assertion "!buffer_is_empty"
 */
#include "parts/producer_consumer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static void put(int item)
{
    LINE(1, pthread_mutex_lock(&lock));
    if (buffer_is_full(&buffer))
        LINE(2, pthread_cond_wait(&changed, &lock));
    LINE(3, item_put(item));
    LINE(4, pthread_cond_signal(&changed));
    LINE(5, pthread_mutex_unlock(&lock));
}

static int get(void)
{
    LINE(1, pthread_mutex_lock(&lock));
    if (buffer_is_empty(&buffer))
        LINE(2, pthread_cond_wait(&changed, &lock));
    int item = LINE(3, item_get());
    LINE(4, pthread_cond_signal(&changed));
    LINE(5, pthread_mutex_unlock(&lock));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    workload_parse(argv);
    return workload_run();
}
