/* Two threads add to a volatile counter with no lock, and can lose an update. */
#include <assert.h>
#include <pthread.h>

volatile int count;

void *worker(void *arg)
{
    for (int i = 0; i < 2; i++)
        count++;
    return arg;
}

int main(void)
{
    pthread_t a, b;
    pthread_create(&a, NULL, worker, NULL);
    pthread_create(&b, NULL, worker, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    assert(count == 4);
    return 0;
}
