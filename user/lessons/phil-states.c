/* A state and a semaphore for each philosopher: no deadlock, but one can starve.
 *
 * A philosopher takes both forks at once or sleeps. Two neighbours who overlap their meals keep it asleep for as
 * long as they like, which --patience turns into a failure.
 *
 * Expect: explore --exhaustive -- --seats 3 --meals 1 -> ok
 * Expect: explore -- --patience 2 -> assertion "patience"
 */
#include "parts/table.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static enum { THINKING, HUNGRY, EATING } states[SEAT_LIMIT];
static sem_t served[SEAT_LIMIT];

static bool is_in_the_way(int neighbour)
{
    return states[neighbour] == EATING;
}

static void serve_try(int seat)
{
    if (states[seat] == HUNGRY && !is_in_the_way(left_of(seat)) && !is_in_the_way(right_of(seat))) {
        states[seat] = EATING;
        sem_post(&served[seat]);
    }
}

static void forks_take(int me)
{
    pthread_mutex_lock(&guard);
    hunger_begin(me);
    states[me] = HUNGRY;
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
