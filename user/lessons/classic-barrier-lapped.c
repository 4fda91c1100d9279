/* A barrier that works once, and breaks when it is used again.
 *
 * The waiters wait for `arrived` to be 0. A fast thread can come round and raise it again before they have looked.
 *
 * Expect: explore -> deadlock "opened"
 */
#include "parts/lesson.h"

#define THREADS 2

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t opened = PTHREAD_COND_INITIALIZER;
static int arrived;
static atomic_int steps_done;

static void barrier_wait(void)
{
    pthread_mutex_lock(&lock);
    if (++arrived == THREADS) {
        arrived = 0;
        pthread_cond_broadcast(&opened);
    }
    while (arrived != 0)
        pthread_cond_wait(&opened, &lock);
    pthread_mutex_unlock(&lock);
}

static void *worker(void *unused)
{
    for (int phase = 1; phase <= 2; phase++) {
        steps_done++;
        barrier_wait();
        assert(steps_done >= phase * THREADS);
    }
    return unused;
}

int main(void)
{
    threads_start(worker, THREADS);
    threads_join();
    printf("nobody began a phase before all had finished the one before\n");
}
