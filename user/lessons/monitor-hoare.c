/* Under a Hoare monitor, `if` is enough.
 *
 * A signal hands the monitor straight to the waiter, so what the signaller saw is still true. The monitor is built
 * from semaphores in parts/monitor.h.
 *
 * Expect: explore --exhaustive -> ok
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
    monitor_init(&monitor, HOARE);
    condition_init(&not_full);
    condition_init(&not_empty);
    return workload_run();
}
