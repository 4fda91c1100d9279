/* One philosopher takes the right fork first, and the circle is broken.
 *
 * Everybody now takes the lower-numbered fork first. Locks that are taken in one order cannot deadlock.
 *
 * Expect: explore --exhaustive -- --seats 3 --meals 1 -> ok
 */
#include "parts/table.h"

static pthread_mutex_t forks[SEAT_LIMIT];

static void forks_take(int me)
{
    int left = me, right = right_of(me);
    bool is_last = me == seats - 1;
    hunger_begin(me);
    pthread_mutex_lock(&forks[is_last ? right : left]);
    pthread_mutex_lock(&forks[is_last ? left : right]);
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
