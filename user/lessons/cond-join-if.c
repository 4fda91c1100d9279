/* `if` in place of `while` fails under a spurious wakeup.
 *
 * POSIX lets a wait return although nobody has signalled. Without that, no schedule breaks this program.
 *
 * Expect: explore --spurious -> assertion "is_done"
 * Expect: explore --exhaustive -> ok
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
    if (!is_done)
        pthread_cond_wait(&finished, &lock);
    assert(is_done);
    pthread_mutex_unlock(&lock);
    printf("parent: bye\n");
}
