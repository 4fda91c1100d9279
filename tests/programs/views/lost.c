/* A wait with no state variable, so that a signal can be lost. */
#include <pthread.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t done = PTHREAD_COND_INITIALIZER;

void *child(void *arg)
{
    pthread_mutex_lock(&m);
    pthread_cond_signal(&done);
    pthread_mutex_unlock(&m);
    return arg;
}

void *parent(void *arg)
{
    pthread_mutex_lock(&m);
    pthread_cond_wait(&done, &m);
    pthread_mutex_unlock(&m);
    return arg;
}

int main(void)
{
    pthread_t a, b;
    pthread_create(&a, NULL, parent, NULL);
    pthread_create(&b, NULL, child, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    return 0;
}
