/* Inheritance passes along a chain of locks.
 *
 * High waits for `outer`, whose holder waits for `inner`, which low holds. The priority must reach low.
 *
 * Expect: run --cpus 1 -> ok "high: has the lock"
 * Expect: explore --schedules 100 -> ok
 */
#include "parts/priority.h"

static pthread_mutex_t outer, inner;
static sem_t has_lock, may_go;

static void *low(void *unused)
{
    priority_set(LOW);
    pthread_mutex_lock(&inner);
    sem_post(&has_lock);
    sem_wait(&may_go);
    printf("low: unlocks\n");
    pthread_mutex_unlock(&inner);
    return unused;
}

static void *between(void *unused)
{
    priority_set(LINK);
    pthread_mutex_lock(&outer);
    sem_post(&has_lock);
    pthread_mutex_lock(&inner);
    printf("between: unlocks\n");
    pthread_mutex_unlock(&inner);
    pthread_mutex_unlock(&outer);
    return unused;
}

static void *high(void *unused)
{
    priority_set(HIGH);
    urgent_lock(&outer);
    pthread_mutex_unlock(&outer);
    return unused;
}

int main(void)
{
    lock_init(&outer, PTHREAD_PRIO_INHERIT);
    lock_init(&inner, PTHREAD_PRIO_INHERIT);
    sem_init(&has_lock, 0, 0);
    sem_init(&may_go, 0, 0);
    priority_set(DIRECTOR);
    thread_start(low, 0);
    sem_wait(&has_lock);
    thread_start(between, 0);
    sem_wait(&has_lock);
    mediums_start();
    thread_start(high, 0);
    sem_post(&may_go);
    threads_join();
}
