/* Converting a flock from shared to exclusive is not atomic.
 *
 * Both processes read a count under a shared lock, and convert to write it back. A conversion drops the old lock
 * first, so both succeed, and the second writes a stale count.
 *
 * Expect: run -> assertion "count_read() == 2"
 */
#include "parts/processes.h"

static char count_read(void)
{
    char count = 0;
    lseek(file, 0, SEEK_SET);
    assert(read(file, &count, 1) >= 0);
    return count;
}

static void count_increment(void)
{
    flock(file, LOCK_SH);
    char count = (char)(count_read() + 1);
    partner_meet(); /* both have read */
    flock(file, LOCK_EX);
    lseek(file, 0, SEEK_SET);
    assert(write(file, &count, 1) == 1);
    flock(file, LOCK_UN);
}

int main(void)
{
    processes_run(count_increment, count_increment);
    printf("after two increments the count is %d\n", count_read());
    assert(count_read() == 2);
}
