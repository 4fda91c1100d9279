/* Unlocking and blocking as two steps loses the wakeup.
 *
 * This is pthread_cond_wait written out by hand. The child can run from start to end between the two lines.
 *
 * Expect: explore -> deadlock "parked"
 */
#include "parts/park.h"

#define PARENT 0

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_done;

static void *child(void *unused)
{
    printf("child: hello\n");
    pthread_mutex_lock(&lock);
    is_done = true;
    unpark(PARENT);
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void)
{
    parking_init();
    thread_start(child, 0);
    pthread_mutex_lock(&lock);
    while (!is_done) {
        pthread_mutex_unlock(&lock);
        park(PARENT);
        pthread_mutex_lock(&lock);
    }
    assert(is_done);
    pthread_mutex_unlock(&lock);
    printf("parent: bye\n");
}
