/* The philosophers' table. It checks that neighbours never eat together, and measures how long one goes hungry. */
#pragma once

#include "lesson.h"
#include "options.h"

#define SEAT_LIMIT 16

/* The lesson defines these. */
static void forks_take(int me);
static void forks_return(int me);

static int seats = 5, meals = 3, patience;
static atomic_int meals_begun[SEAT_LIMIT], meals_done[SEAT_LIMIT];
static int hungry_since[SEAT_LIMIT], most_sat_out[SEAT_LIMIT]; /* in neighbours' meals */

SCAFFOLD int left_of(int seat)
{
    return (seat + seats - 1) % seats;
}

SCAFFOLD int right_of(int seat)
{
    return (seat + 1) % seats;
}

/* A lesson calls this at the point where a philosopher starts to wait. */
static inline void hunger_begin(int me)
{
    hungry_since[me] = meals_done[left_of(me)] + meals_done[right_of(me)];
}

static inline void meal_eat(int me)
{
    meals_begun[me]++;
    int begun = meals_begun[left_of(me)] + meals_begun[right_of(me)];
    int done = meals_done[left_of(me)] + meals_done[right_of(me)];
    int neighbours_eating = begun - done;
    assert(neighbours_eating == 0);
    int sat_out = done - hungry_since[me];
    assert(patience == 0 || sat_out <= patience);
    if (sat_out > most_sat_out[me])
        most_sat_out[me] = sat_out;
    meals_done[me]++;
}

SCAFFOLD void *philosopher(void *number)
{
    int me = (int)(long)number;
    for (int meal = 0; meal < meals; meal++) {
        forks_take(me);
        meal_eat(me);
        forks_return(me);
    }
    return NULL;
}

SCAFFOLD int dinner_run(char *argv[])
{
    static const struct program_option options[] = {
        {"--seats", "philosophers at the table", &seats, .least = 3, .most = SEAT_LIMIT},
        {"--meals", "meals for each", &meals, .least = 1, .most = 1000000},
        {"--patience", "fail if one waits through more neighbours' meals, unless 0", &patience, .most = 1000000},
        {0},
    };
    options_parse(argv, options);
    threads_start(philosopher, seats);
    threads_join();
    int longest = 0;
    for (int i = 0; i < seats; i++)
        longest = most_sat_out[i] > longest ? most_sat_out[i] : longest;
    printf("meals: %d; longest wait: %d meals of the neighbours\n", seats * meals, longest);
    return 0;
}
