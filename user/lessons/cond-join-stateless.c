/* Without a state variable, an early signal is lost.
 *
 * A condition variable remembers nothing. If the child signals before the parent waits, the parent sleeps for ever.
 *
 * Expect: explore -> deadlock "finished"
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t finished = PTHREAD_COND_INITIALIZER;

static void *child(void *unused)
{
    printf("child: hello\n");
    pthread_mutex_lock(&lock);
    pthread_cond_signal(&finished);
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void)
{
    thread_start(child, 0);
    pthread_mutex_lock(&lock);
    pthread_cond_wait(&finished, &lock);
    pthread_mutex_unlock(&lock);
    printf("parent: bye\n");
}
