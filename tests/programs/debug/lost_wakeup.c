/* The waiter tests the flag before it takes the lock, so the signal can come between the test and the wait. */
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int done;

static void *child(void *unused)
{
    pthread_mutex_lock(&lock);
    done = 1;                      /* SET */
    pthread_cond_signal(&changed); /* SIGNAL */
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void)
{
    pthread_t thread;

    pthread_create(&thread, NULL, child, NULL);
    if (!done) {                            /* TEST */
        pthread_mutex_lock(&lock);          /* LOCK */
        pthread_cond_wait(&changed, &lock); /* WAIT */
        pthread_mutex_unlock(&lock);
    }
    return pthread_join(thread, NULL);
}
