/* A fair readers-writer lock: all enter in the order of their arrival.
 *
 * Each takes a ticket. A reader lets the next in line try at once, so readers that arrive in a row still overlap.
 *
 * Expect: run --cpus 1 -> ok "together: 3"
 * Expect: explore --schedules 80 -- --rounds 2 --hold 0 -> ok
 */
#include "parts/readers_writers.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int reading, writing, next_ticket, now_serving;

static void read_lock(void)
{
    pthread_mutex_lock(&guard);
    wait_begin(READER);
    int ticket = next_ticket++;
    while (ticket != now_serving || writing > 0)
        pthread_cond_wait(&changed, &guard);
    reading++;
    now_serving++;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&guard);
}

static void read_unlock(void)
{
    pthread_mutex_lock(&guard);
    if (--reading == 0)
        pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&guard);
}

static void write_lock(void)
{
    pthread_mutex_lock(&guard);
    wait_begin(WRITER);
    int ticket = next_ticket++;
    while (ticket != now_serving || writing > 0 || reading > 0)
        pthread_cond_wait(&changed, &guard);
    writing++;
    now_serving++;
    pthread_mutex_unlock(&guard);
}

static void write_unlock(void)
{
    pthread_mutex_lock(&guard);
    writing--;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&guard);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    sides_measure(argv);
    assert(!side_starved(WRITER) && !side_starved(READER));
}
