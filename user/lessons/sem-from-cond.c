/* A semaphore from a lock and a condition variable.
 *
 * The value is the state variable, and waiting for a unit is the usual loop.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/critical.h"

struct semaphore {
    pthread_mutex_t lock;
    pthread_cond_t posted;
    int value;
};

static void semaphore_wait(struct semaphore *semaphore)
{
    pthread_mutex_lock(&semaphore->lock);
    while (semaphore->value == 0)
        pthread_cond_wait(&semaphore->posted, &semaphore->lock);
    semaphore->value--;
    pthread_mutex_unlock(&semaphore->lock);
}

static void semaphore_post(struct semaphore *semaphore)
{
    pthread_mutex_lock(&semaphore->lock);
    semaphore->value++;
    pthread_cond_signal(&semaphore->posted);
    pthread_mutex_unlock(&semaphore->lock);
}

static struct semaphore room = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 1};

static void *contender(void *unused)
{
    semaphore_wait(&room);
    critical_section();
    semaphore_post(&room);
    return unused;
}

int main(void)
{
    return contenders_run(contender, 3);
}
