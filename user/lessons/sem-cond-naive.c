/* A condition variable from one semaphore: a later waiter steals the wakeup.
 *
 * A post belongs to nobody. A player signals, then waits itself, and can take its own post before the other player
 * has reached sem_wait.
 *
 * Expect: explore -> deadlock "wakeup"
 */
#include "parts/buffer.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct buffer waiters = {.slots = SLOT_LIMIT}; /* of thread numbers */
static sem_t wakeup;
static long turn;

static void condition_wait(long me)
{
    buffer_put(&waiters, (int)me);
    pthread_mutex_unlock(&lock);
    sem_wait(&wakeup);
    pthread_mutex_lock(&lock);
}

static void condition_signal(void)
{
    if (!buffer_is_empty(&waiters)) {
        buffer_get(&waiters);
        sem_post(&wakeup);
    }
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
    sem_init(&wakeup, 0, 0);
    threads_start(player, 2);
    threads_join();
    printf("each player had two turns\n");
}
