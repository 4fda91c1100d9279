/* Readers first: writers starve.
 *
 * A reader waits only for a writer that is inside. As long as readers overlap, their count never reaches zero.
 *
 * Expect: run --cpus 1 -> assertion "side_starved(WRITER)"
 * Expect: explore -- --readers 2 --writers 1 --rounds 2 --hold 0 -> assertion "side_starved(WRITER)"
 */
#include "parts/readers_writers.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int reading, writing;

static void read_lock(void)
{
    pthread_mutex_lock(&guard);
    wait_begin(READER);
    while (writing > 0)
        pthread_cond_wait(&changed, &guard);
    reading++;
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
    while (writing > 0 || reading > 0)
        pthread_cond_wait(&changed, &guard);
    writing++;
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
    assert(!side_starved(WRITER));
}
