/* The bounded buffer done right: two condition variables, and `while`.
 *
 * Producers wake only consumers and consumers only producers, and whoever wakes tests again. With more slots the
 * threads wait less often. Try `--trace`, and `--help` for the rest.
 *
 * Expect: explore --exhaustive -> ok
 * Expect: explore --schedules 200 --spurious -- --producers 2 --slots 3 --items 3 -> ok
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
    LINE(3, item_put(item));
    LINE(4, pthread_cond_signal(&not_empty));
    LINE(5, pthread_mutex_unlock(&lock));
}

static int get(void)
{
    LINE(1, pthread_mutex_lock(&lock));
    while (buffer_is_empty(&buffer))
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
