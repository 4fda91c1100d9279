/* Nobody starves if each gives way to a neighbour who has been hungry for longer.
 *
 * It is phil-states with tickets. While a philosopher waits, each neighbour eats at most once.
 *
 * Expect: explore --schedules 150 -- --patience 2 -> ok
 */
#include "parts/table.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static enum { THINKING, HUNGRY, EATING } states[SEAT_LIMIT];
static long tickets[SEAT_LIMIT], next_ticket;
static sem_t served[SEAT_LIMIT];

static bool is_in_the_way(int neighbour, int seat)
{
    return states[neighbour] == EATING || (states[neighbour] == HUNGRY && tickets[neighbour] < tickets[seat]);
}

static void serve_try(int seat)
{
    if (states[seat] == HUNGRY && !is_in_the_way(left_of(seat), seat) && !is_in_the_way(right_of(seat), seat)) {
        states[seat] = EATING;
        sem_post(&served[seat]);
    }
}

static void forks_take(int me)
{
    pthread_mutex_lock(&guard);
    hunger_begin(me);
    states[me] = HUNGRY;
    tickets[me] = next_ticket++;
    serve_try(me);
    pthread_mutex_unlock(&guard);
    sem_wait(&served[me]);
}

static void forks_return(int me)
{
    pthread_mutex_lock(&guard);
    states[me] = THINKING;
    serve_try(left_of(me));
    serve_try(right_of(me));
    pthread_mutex_unlock(&guard);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    for (int i = 0; i < SEAT_LIMIT; i++)
        sem_init(&served[i], 0, 0);
    return dinner_run(argv);
}
