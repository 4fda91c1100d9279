/* A small, correct program of three threads, for timing the schedule search and the tracer.
 *
 *   trio [ROUNDS]
 */
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long rounds = 3, total;

static void *adder(void *unused)
{
    for (long i = 0; i < rounds; i++) {
        pthread_mutex_lock(&mutex);
        total++;
        pthread_mutex_unlock(&mutex);
    }
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t threads[3];
    if (argc > 1)
        rounds = strtol(argv[1], NULL, 10);
    for (int i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, adder, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    assert(total == 3 * rounds);
    return 0;
}
