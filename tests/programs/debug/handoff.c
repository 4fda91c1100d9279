/* Two workers that run the same lines, and meet main on a semaphore of the kernel's. */
#include <latchkey.h>
#include <pthread.h>
#include <stdio.h>

/* All on one line, so that `next` has to let the other threads run. */
#define SPIN_UNTIL(condition) while (!(condition))

static lk_handle ready;
static volatile int released;
static __thread int own_number;

static int busy(int rounds)
{
    volatile int sum = 0;
    while (sum < rounds)
        sum++;
    return sum;
}

static void *worker(void *argument)
{
    int number = (int)argument; /* FIRST */
    own_number = number * 10;
    int sum = busy(3000000); /* BUSY */
    sched_yield();
    lk_sem_post(ready);   /* POST */
    SPIN_UNTIL(released); /* SPIN */
    return (void *)sum;   /* LAST */
}

int main(void)
{
    pthread_t threads[2];

    ready = lk_sem_create("ready", 0); /* CREATE */
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, worker, (void *)(i + 1));
    lk_sem_wait(ready); /* WAIT */
    lk_sem_wait(ready); /* AGAIN */
    released = 1;
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    puts("all done");
    return 7;
}
