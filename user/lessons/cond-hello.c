/* One thread says hello and then another says bye, whichever runs first.
 *
 * The pattern has three parts: a state variable, a lock that guards it, and a condition variable to sleep on until
 * it changes. The cond-join lessons take them away one at a time.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t greeted = PTHREAD_COND_INITIALIZER;
static bool has_greeted;

static void *hello(void *unused)
{
    printf("hello\n");
    pthread_mutex_lock(&lock);
    has_greeted = true;
    pthread_cond_signal(&greeted);
    pthread_mutex_unlock(&lock);
    return unused;
}

static void *bye(void *unused)
{
    pthread_mutex_lock(&lock);
    while (!has_greeted)
        pthread_cond_wait(&greeted, &lock);
    pthread_mutex_unlock(&lock);
    printf("bye\n");
    return unused;
}

int main(void)
{
    thread_start(bye, 0);
    thread_start(hello, 0);
    threads_join();
}
