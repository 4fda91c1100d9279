/* A semaphore that starts at 1 is a lock.
 *
 * The one unit is the right to be inside.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

static sem_t lock;

static void *contender(void *unused)
{
    sem_wait(&lock);
    critical_section();
    sem_post(&lock);
    return unused;
}

int main(void)
{
    sem_init(&lock, 0, 1);
    return contenders_run(contender, 3);
}
