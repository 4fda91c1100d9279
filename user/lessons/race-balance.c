/* A deposit and a withdrawal meet on one balance, and one of them is lost.
 *
 * `balance += 50` is a load, an add and a store. If the other thread's store falls between the load and the store,
 * it is overwritten.
 *
 * Expect: explore -> assertion "data race on balance"
 */
#include "parts/lesson.h"

static int balance = 100;

static void *deposit(void *unused)
{
    balance += 50;
    return unused;
}

static void *withdraw(void *unused)
{
    balance -= 30;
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
