/* A reusable barrier counts its openings.
 *
 * A waiter waits for the generation to change. That stays true however far the others run ahead.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

#define THREADS 2

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t opened = PTHREAD_COND_INITIALIZER;
static int arrived, generation;
static atomic_int steps_done;

static void barrier_wait(void)
{
    pthread_mutex_lock(&lock);
    int mine = generation;
    if (++arrived == THREADS) {
        arrived = 0;
        generation++;
        pthread_cond_broadcast(&opened);
    }
    while (generation == mine)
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
