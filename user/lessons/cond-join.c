/* A parent waits for its child with a condition variable.
 *
 * If the child is first, the parent sees `is_done` and never waits. If the parent is first, the wait releases the
 * lock and sleeps as one step, so the signal cannot come in between.
 *
 * Expect: explore --exhaustive --spurious -> ok
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t finished = PTHREAD_COND_INITIALIZER;
static bool is_done;

static void *child(void *unused)
{
    printf("child: hello\n");
    pthread_mutex_lock(&lock);
    is_done = true;
    pthread_cond_signal(&finished);
    pthread_mutex_unlock(&lock);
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
