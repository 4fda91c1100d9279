/* The deposit and the withdrawal under a lock.
 *
 * They still come in either order, but each load, add and store is now one step to the other thread.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int balance = 100;

static void *deposit(void *unused)
{
    pthread_mutex_lock(&lock);
    balance += 50;
    pthread_mutex_unlock(&lock);
    return unused;
}

static void *withdraw(void *unused)
{
    pthread_mutex_lock(&lock);
    balance -= 30;
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void)
{
    thread_start(deposit, 0);
    thread_start(withdraw, 0);
    threads_join();
    printf("the balance is %d\n", balance);
    assert(balance == 120);
}
