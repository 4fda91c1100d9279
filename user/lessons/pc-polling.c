/* Polling under a mutex: right, but wasteful.
 *
 * With no way to sleep until the buffer changes, a thread unlocks and looks again. Slow the producer down, and see
 * the CPU time that the consumers burn.
 *
 * Expect: run --cpus 1 -- --pause p1:1:20 -> ok
 * Expect: explore --schedules 200 -> ok
 */
#include "parts/producer_consumer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void put(int item)
{
    LINE(1, pthread_mutex_lock(&lock));
    while (buffer_is_full(&buffer)) {
        pthread_mutex_unlock(&lock);
        pthread_mutex_lock(&lock);
    }
    LINE(2, item_put(item));
    LINE(3, pthread_mutex_unlock(&lock));
}

static int get(void)
{
    LINE(1, pthread_mutex_lock(&lock));
    while (buffer_is_empty(&buffer)) {
        pthread_mutex_unlock(&lock);
        pthread_mutex_lock(&lock);
    }
    int item = LINE(2, item_get());
    LINE(3, pthread_mutex_unlock(&lock));
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    workload_parse(argv);
    workload_run();
    printf("CPU time: %.2f s\n", cpu_milliseconds() / 1000);
}
