/* Lamport's bakery: take a number above all others, and wait for every lower one.
 *
 * Two threads can draw the same number; then the lower thread goes first. `is_choosing` keeps a thread from judging
 * a number that is still being drawn.
 *
 * Expect: explore --schedules 150 -> ok
 */
#include "parts/critical.h"

#define THREADS 3

static atomic_bool is_choosing[THREADS];
static atomic_int numbers[THREADS]; /* 0 for a thread that does not want the lock */

static bool is_ahead(long other, long me)
{
    int theirs = numbers[other], mine = numbers[me];
    return theirs != 0 && (theirs < mine || (theirs == mine && other < me));
}

static void lock(long me)
{
    is_choosing[me] = true;
    int highest = 0;
    for (int other = 0; other < THREADS; other++) {
        int number = numbers[other];
        highest = number > highest ? number : highest;
    }
    numbers[me] = highest + 1;
    is_choosing[me] = false;

    for (int other = 0; other < THREADS; other++) {
        while (is_choosing[other])
            continue;
        while (is_ahead(other, me))
            continue;
    }
}

static void unlock(long me)
{
    numbers[me] = 0;
}

static void *contender(void *number)
{
    long me = (long)number;
    lock(me);
    critical_section();
    unlock(me);
    return NULL;
}

int main(void)
{
    return contenders_run(contender, THREADS);
}
