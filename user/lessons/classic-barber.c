/* The sleeping barber: he sleeps while the shop is empty, and a customer who finds no free chair leaves.
 *
 * Two semaphores let each side sleep for the other. The count of waiting customers needs a lock of its own, because
 * a customer must look at it without waiting.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

#define CHAIRS    1
#define CUSTOMERS 2

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static sem_t customer_ready, barber_ready;
static int waiting, turned_away, haircuts;

static void *barber(void *unused)
{
    for (;;) {
        sem_wait(&customer_ready);
        pthread_mutex_lock(&lock);
        bool is_closing_time = waiting == 0;
        if (!is_closing_time)
            waiting--;
        pthread_mutex_unlock(&lock);
        if (is_closing_time)
            return unused;
        haircuts++;
        sem_post(&barber_ready);
    }
}

static void *customer(void *unused)
{
    pthread_mutex_lock(&lock);
    bool has_chair = waiting < CHAIRS;
    if (has_chair)
        waiting++;
    else
        turned_away++;
    pthread_mutex_unlock(&lock);
    if (has_chair) {
        sem_post(&customer_ready);
        sem_wait(&barber_ready);
    }
    return unused;
}

int main(void)
{
    sem_init(&customer_ready, 0, 0);
    sem_init(&barber_ready, 0, 0);
    pthread_t shop;
    error_check(pthread_create(&shop, NULL, barber, NULL), "start the barber");
    threads_start(customer, CUSTOMERS);
    threads_join();
    sem_post(&customer_ready); /* with nobody waiting, this closes the shop */
    pthread_join(shop, NULL);
    printf("haircuts: %d; turned away: %d\n", haircuts, turned_away);
    assert(haircuts + turned_away == CUSTOMERS);
}
