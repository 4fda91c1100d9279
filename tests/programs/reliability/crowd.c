/* Hundreds of threads that never yield, each with the longest quantum: whoever queues behind them waits for minutes. */
#include "../cases.h"

#include <latchkey.h>

enum { CROWD = 400 };

static pthread_barrier_t all_are_there;

static void *spin(void *unused)
{
    pthread_barrier_wait(&all_are_there);
    for (;;)
        continue;
    return unused;
}

int main(void)
{
    lk_quantum(1000);
    pthread_barrier_init(&all_are_there, NULL, CROWD + 1);
    for (int i = 0; i < CROWD; i++)
        start(spin, NULL);
    CHECK(write(STDOUT_FILENO, "spinning\n", 9) > 0);
    spin(NULL);
}
