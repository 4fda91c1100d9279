/* Each thread is given the address of the loop's own variable. */
#include <pthread.h>
#include <stdio.h>

void *worker(void *arg)
{
    printf("I am %d\n", *(int *)arg);
    return NULL;
}
int main(void)
{
    pthread_t t[3];
    for (int i = 0; i < 3; i++)
        pthread_create(&t[i], NULL, worker, &i);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
}
