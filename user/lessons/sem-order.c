/* A semaphore that starts at 0 puts two events in order.
 *
 * Compare cond-join: the semaphore's value is the state variable, so no flag and no lock are needed.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

static sem_t finished;
static int answer;

static void *child(void *unused)
{
    answer = 42;
    sem_post(&finished);
    return unused;
}

int main(void)
{
    sem_init(&finished, 0, 0);
    thread_start(child, 0);
    sem_wait(&finished);
    assert(answer == 42);
    printf("the child's answer is %d\n", answer);
}
