/* A semaphore that starts at N hands out N units.
 *
 * Three threads share two printers. Lower the bound in the assertion, and `explore` shows two printing at once.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

#define PRINTERS 2

static sem_t printers;
static atomic_int printing;

static void *user(void *unused)
{
    sem_wait(&printers);
    int in_use = ++printing;
    assert(in_use <= PRINTERS);
    printing--;
    sem_post(&printers);
    return unused;
}

int main(void)
{
    sem_init(&printers, 0, PRINTERS);
    threads_start(user, 3);
    threads_join();
    printf("never more than %d printed at once\n", PRINTERS);
}
