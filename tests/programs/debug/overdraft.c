/* Each customer checks the balance and then withdraws, with no lock, so both can pass the check. */
#include <assert.h>
#include <pthread.h>

static int balance = 100;

static void *customer(void *unused)
{
    if (balance >= 80) /* CHECK */
        balance -= 80; /* WITHDRAW */
    return unused;
}

int main(void)
{
    pthread_t threads[2];

    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, customer, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    assert(balance >= 0); /* ASSERT */
    return 0;
}
