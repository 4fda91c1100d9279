/* An allocator signals, and wakes a thread whose request still does not fit.
 *
 * The two waiters wait for different amounts. If the large request is woken it goes back to sleep, and the small
 * one, which would fit, never hears.
 *
 * Expect: explore -> deadlock "freed"
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t freed = PTHREAD_COND_INITIALIZER;
static int bytes_free; /* of 100: at the start, main and `small` have 50 each */

static void allocate(int bytes)
{
    pthread_mutex_lock(&lock);
    while (bytes_free < bytes)
        pthread_cond_wait(&freed, &lock);
    bytes_free -= bytes;
    pthread_mutex_unlock(&lock);
}

static void release(int bytes)
{
    pthread_mutex_lock(&lock);
    bytes_free += bytes;
    pthread_cond_signal(&freed);
    pthread_mutex_unlock(&lock);
}

static void *large(void *unused)
{
    allocate(100);
    return unused;
}

static void *small(void *unused)
{
    allocate(10);
    release(10 + 50);
    return unused;
}

int main(void)
{
    thread_start(large, 0);
    thread_start(small, 0);
    release(50);
    threads_join();
    printf("both requests were met\n");
}
