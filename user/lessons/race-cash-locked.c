/* The two cash machines under a lock.
 *
 * The lock spans the read, the decision and the write. Locking each of them separately would not help.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int balance = 100;
static int paid[2];

static void *machine(void *me)
{
    pthread_mutex_lock(&lock);
    int seen = balance;
    if (seen >= 80) {
        balance = seen - 80;
        paid[(long)me] = 80;
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

int main(void)
{
    threads_start(machine, 2);
    threads_join();
    printf("paid %d and %d, which leaves %d\n", paid[0], paid[1], balance);
    assert(paid[0] + paid[1] + balance == 100);
}
