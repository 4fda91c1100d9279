/* What Hoare's guarantee costs in switches.
 *
 * The same work runs under both monitors. Under Hoare, every signal that finds a waiter switches to it and back.
 *
 * Expect: run --cpus 1 -> ok
 */
#include "parts/monitor.h"
#include "parts/producer_consumer.h"

static struct monitor monitor;
static struct condition not_full, not_empty;

static void put(int item)
{
    monitor_enter(&monitor);
    while (buffer_is_full(&buffer))
        LINE(1, monitor_wait(&monitor, &not_full));
    LINE(2, item_put(item));
    LINE(3, monitor_signal(&monitor, &not_empty));
    monitor_leave(&monitor);
}

static int get(void)
{
    monitor_enter(&monitor);
    while (buffer_is_empty(&buffer))
        LINE(1, monitor_wait(&monitor, &not_empty));
    int item = LINE(2, item_get());
    LINE(3, monitor_signal(&monitor, &not_full));
    monitor_leave(&monitor);
    return item;
}

static void switches_measure(const char *name, enum discipline discipline)
{
    monitor_init(&monitor, discipline);
    condition_init(&not_full);
    condition_init(&not_empty);
    long before = switch_count();
    workload_run();
    printf("%s: %ld switches\n", name, switch_count() - before);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    buffer.slots = 8;
    items = 200;
    workload_parse(argv);
    switches_measure("Mesa", MESA);
    switches_measure("Hoare", HOARE);
}
