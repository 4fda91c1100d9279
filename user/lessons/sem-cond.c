/* A condition variable from semaphores, done right: one semaphore for each waiter.
 *
 * The post is now addressed to a thread that was waiting at the time of the signal, and keeps until that one sleeps.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/buffer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct buffer waiters = {.slots = SLOT_LIMIT}; /* of thread numbers */
static sem_t wakeup[2];
static long turn;

static void condition_wait(long me)
{
    buffer_put(&waiters, (int)me);
    pthread_mutex_unlock(&lock);
    sem_wait(&wakeup[me]);
    pthread_mutex_lock(&lock);
}

static void condition_signal(void)
{
    if (!buffer_is_empty(&waiters))
        sem_post(&wakeup[buffer_get(&waiters)]);
}

static void *player(void *me)
{
    pthread_mutex_lock(&lock);
    for (int round = 0; round < 2; round++) {
        while (turn != (long)me)
            condition_wait((long)me);
        turn = 1 - turn;
        condition_signal();
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

int main(void)
{
    sem_init(&wakeup[0], 0, 0);
    sem_init(&wakeup[1], 0, 0);
    threads_start(player, 2);
    threads_join();
    printf("each player had two turns\n");
}
