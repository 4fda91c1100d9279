/* Two condition variables and `if`: a woken consumer finds the buffer empty.
 *
 * The right thread is woken now, but it must still win the lock, and the other consumer can take the item first.
 *
 * Expect: explore -> assertion "!buffer_is_empty"
 */
#include "parts/producer_consumer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER;
static pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER;

static void put(int item)
{
    LINE(1, pthread_mutex_lock(&lock));
    if (buffer_is_full(&buffer))
        LINE(2, pthread_cond_wait(&not_full, &lock));
    LINE(3, item_put(item));
    LINE(4, pthread_cond_signal(&not_empty));
    LINE(5, pthread_mutex_unlock(&lock));
}

static int get(void)
{
    LINE(1, pthread_mutex_lock(&lock));
    if (buffer_is_empty(&buffer))
        LINE(2, pthread_cond_wait(&not_empty, &lock));
    int item = LINE(3, item_get());
    LINE(4, pthread_cond_signal(&not_full));
    LINE(5, pthread_mutex_unlock(&lock));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    workload_parse(argv);
    return workload_run();
}
