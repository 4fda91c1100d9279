/* A signal without the lock falls between the test and the wait.
 *
 * The flag is atomic, so there is no data race. The parent still reads false, misses the signal, and then sleeps.
 *
 * Expect: explore -> deadlock "finished"
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t finished = PTHREAD_COND_INITIALIZER;
static atomic_bool is_done;

static void *child(void *unused)
{
    printf("child: hello\n");
    is_done = true;
    pthread_cond_signal(&finished);
    return unused;
}

int main(void)
{
    thread_start(child, 0);
    pthread_mutex_lock(&lock);
    while (!is_done)
        pthread_cond_wait(&finished, &lock);
    assert(is_done);
    pthread_mutex_unlock(&lock);
    printf("parent: bye\n");
}
