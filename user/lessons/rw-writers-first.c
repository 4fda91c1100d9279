/* Writers first: now it is the readers who can starve.
 *
 * A reader also waits for writers that are only waiting. Look at the readers' longest wait.
 *
 * Expect: run --cpus 1 -> ok "together: 3"
 * Expect: explore --schedules 80 -- --rounds 2 --hold 0 -> ok
 */
#include "parts/readers_writers.h"

static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int reading, writing, writers_waiting;

static void read_lock(void)
{
    pthread_mutex_lock(&guard);
    wait_begin(READER);
    while (writing > 0 || writers_waiting > 0)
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
    writers_waiting++;
    while (writing > 0 || reading > 0)
        pthread_cond_wait(&changed, &guard);
    writers_waiting--;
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
