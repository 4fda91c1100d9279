/* Each philosopher takes the left fork and then the right: deadlock.
 *
 * If all take their left fork at once, each waits for a neighbour, all the way round the table.
 *
 * Expect: explore -- --seats 3 --meals 1 -> deadlock "forks[2]"
 */
#include "parts/table.h"

static pthread_mutex_t forks[SEAT_LIMIT];

static void forks_take(int me)
{
    int left = me, right = right_of(me);
    hunger_begin(me);
    pthread_mutex_lock(&forks[left]);
    pthread_mutex_lock(&forks[right]);
}

static void forks_return(int me)
{
    pthread_mutex_unlock(&forks[me]);
    pthread_mutex_unlock(&forks[right_of(me)]);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    for (int i = 0; i < SEAT_LIMIT; i++)
        pthread_mutex_init(&forks[i], NULL);
    return dinner_run(argv);
}
