/* The same buffer with `if` breaks under a Mesa monitor.
 *
 * One word differs from monitor-hoare. A signal now only makes the waiter ready, and a newcomer can get in first.
 *
 * Expect: explore -> assertion "!buffer_is_empty"
 */
#include "parts/monitor.h"
#include "parts/producer_consumer.h"

static struct monitor monitor;
static struct condition not_full, not_empty;

static void put(int item)
{
    monitor_enter(&monitor);
    if (buffer_is_full(&buffer))
        LINE(1, monitor_wait(&monitor, &not_full));
    LINE(2, item_put(item));
    LINE(3, monitor_signal(&monitor, &not_empty));
    monitor_leave(&monitor);
}

static int get(void)
{
    monitor_enter(&monitor);
    if (buffer_is_empty(&buffer))
        LINE(1, monitor_wait(&monitor, &not_empty));
    int item = LINE(2, item_get());
    LINE(3, monitor_signal(&monitor, &not_full));
    monitor_leave(&monitor);
    return item;
}

int main(int argc __attribute__((unused)), char *argv[])
{
    workload_parse(argv);
    monitor_init(&monitor, MESA);
    condition_init(&not_full);
    condition_init(&not_empty);
    return workload_run();
}
