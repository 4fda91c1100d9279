/* Two threads that print in either order. */
#include <pthread.h>
#include <stdio.h>

void *hello(void *arg)
{
    printf("hello\n");
    return arg;
}
void *bye(void *arg)
{
    printf("bye\n");
    return arg;
}

int main(void)
{
    pthread_t a, b;
    pthread_create(&a, NULL, hello, NULL);
    pthread_create(&b, NULL, bye, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    return 0;
}
