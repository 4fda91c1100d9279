/* Three ways to wait for a lock, by CPU time and switches: spin, yield and block.
 *
 * Four threads each hold the lock while they sleep for 20 ms, as if for a disk. The work needs no CPU, so nearly
 * all the CPU time is waste.
 *
 * Expect: run --cpus 1 -> ok
 */
#include "parts/measure.h"

enum way { SPIN, YIELD, BLOCK };

static enum way way;
static atomic_bool is_held;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *contender(void *unused)
{
    if (way == BLOCK)
        pthread_mutex_lock(&mutex);
    else
        while (atomic_exchange(&is_held, true))
            if (way == YIELD)
                sched_yield();
    usleep(20000);
    if (way == BLOCK)
        pthread_mutex_unlock(&mutex);
    else
        is_held = false;
    return unused;
}

int main(void)
{
    static const char *const names[] = {"spin", "yield", "block"};
    printf("way     CPU ms  switches\n");
    for (way = SPIN; way <= BLOCK; way++) {
        double cpu_before = cpu_milliseconds();
        long switches_before = switch_count();
        threads_start(contender, 4);
        threads_join();
        printf("%-6s %7.1f %9ld\n", names[way], cpu_milliseconds() - cpu_before, switch_count() - switches_before);
    }
}
