/* Dijkstra's value: below zero, a semaphore counts its waiters.
 *
 * POSIX's sem_getvalue stops at 0, so this traces the kernel's own semaphore as three threads wait and main posts.
 *
 * Expect: run -> ok "value -2"
 */
#include "parts/kernel.h"

static lk_handle units;

static int value_get(void)
{
    int value;
    MUST(lk_sem_value(units, &value));
    return value;
}

static void value_print(const char *event)
{
    int value = value_get();
    printf("%-6s value %2d: %d %s\n", event, value, abs(value), value < 0 ? "waiting" : "to spare");
}

static void *taker(void *unused)
{
    MUST(lk_sem_wait(units));
    return unused;
}

int main(void)
{
    units = MUST(lk_sem_create("units", 1));
    value_print("start");
    for (int i = 0; i < 3; i++) {
        int before = value_get();
        thread_start(taker, i);
        while (value_get() == before)
            sched_yield();
        value_print("wait");
    }
    for (int i = 0; i < 3; i++) {
        MUST(lk_sem_post(units));
        value_print("post");
    }
    threads_join();
}
