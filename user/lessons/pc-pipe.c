/* A pipe is a bounded buffer that the kernel keeps.
 *
 * More is sent than the pipe can hold, so write waits while it is full and read while it is empty. Closing the
 * write end tells the consumer that no more will come.
 *
 * Expect: run -> ok "in order"
 * Expect: explore --schedules 20 -> ok
 */
#include "parts/lesson.h"

#define ITEMS 160

struct item {
    int number;
    char load[508]; /* POSIX keeps a write of up to 512 bytes in one piece */
};

static int ends[2];

static void *producer(void *unused)
{
    for (struct item item = {0}; item.number < ITEMS; item.number++)
        assert(write(ends[1], &item, sizeof item) == sizeof item);
    close(ends[1]);
    return unused;
}

static void *consumer(void *unused)
{
    int count = 0;
    for (struct item item; read(ends[0], &item, sizeof item) == sizeof item; count++)
        assert(item.number == count);
    assert(count == ITEMS);
    printf("%d items came through in order\n", count);
    return unused;
}

int main(void)
{
    assert(pipe(ends) == 0);
    thread_start(producer, 0);
    thread_start(consumer, 0);
    threads_join();
}
