/* A post is remembered, but a signal is lost.
 *
 * One thread posts and signals while nobody waits, and then waits on each for 10 ms.
 *
 * Expect: run -> ok "signal was lost"
 */
#include <errno.h>
#include <time.h>

#include "parts/lesson.h"

static sem_t semaphore;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;

int main(void)
{
    sem_init(&semaphore, 0, 0);
    sem_post(&semaphore);
    pthread_cond_signal(&condition);

    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += 10000000;
    deadline.tv_sec += deadline.tv_nsec / 1000000000;
    deadline.tv_nsec %= 1000000000;

    printf("the post was %s\n", sem_timedwait(&semaphore, &deadline) == 0 ? "remembered" : "lost");
    pthread_mutex_lock(&lock);
    int result = pthread_cond_timedwait(&condition, &lock, &deadline);
    pthread_mutex_unlock(&lock);
    printf("the signal was %s\n", result == ETIMEDOUT ? "lost" : "remembered");
}
