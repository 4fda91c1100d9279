/* Priority inversion: the most urgent thread waits for one that does not even use the lock.
 *
 * High waits for low's lock, and low cannot run to release it while medium has the CPU. It takes the real
 * scheduler to show this, because `explore` ignores priorities.
 *
 * Expect: run --cpus 1 -> assertion "!is_inverted"
 */
#include "parts/priority.h"

static pthread_mutex_t lock;
static sem_t has_lock, may_go;

static void *low(void *unused)
{
    priority_set(LOW);
    pthread_mutex_lock(&lock);
    sem_post(&has_lock);
    sem_wait(&may_go);
    printf("low: unlocks\n");
    pthread_mutex_unlock(&lock);
    return unused;
}

static void *high(void *unused)
{
    priority_set(HIGH);
    urgent_lock(&lock);
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void)
{
    lock_init(&lock, PTHREAD_PRIO_NONE);
    sem_init(&has_lock, 0, 0);
    sem_init(&may_go, 0, 0);
    priority_set(DIRECTOR);
    thread_start(low, 0);
    sem_wait(&has_lock);
    mediums_start();
    thread_start(high, 0);
    sem_post(&may_go);
    threads_join();
}
