/* A thread that relies on a sleep for another to go first. */
#include <assert.h>
#include <pthread.h>
#include <unistd.h>

_Atomic int ready;

void *setup(void *arg)
{
    ready = 1;
    return arg;
}

void *user(void *arg)
{
    sleep(1);
    assert(ready);
    return arg;
}

int main(void)
{
    pthread_t a, b;
    pthread_create(&a, NULL, setup, NULL);
    pthread_create(&b, NULL, user, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    return 0;
}
