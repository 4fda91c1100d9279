/* Two threads race to add a number from standard input. */
#include <pthread.h>
#include <stdio.h>

int n, total;
void *add(void *arg)
{
    total += n;
    return arg;
}

int main(void)
{
    pthread_t a, b;
    scanf("%d", &n);
    pthread_create(&a, NULL, add, NULL);
    pthread_create(&b, NULL, add, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    printf("%d\n", total);
    return 0;
}
