/* Readers and writers under one plain lock: safe, but readers never overlap.
 *
 * This is the baseline for the other three.
 *
 * Expect: run --cpus 1 -> ok "together: 1"
 */
#include "parts/readers_writers.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void read_lock(void)
{
    wait_begin(READER);
    pthread_mutex_lock(&lock);
}

static void read_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

static void write_lock(void)
{
    wait_begin(WRITER);
    pthread_mutex_lock(&lock);
}

static void write_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

int main(int argc __attribute__((unused)), char *argv[])
{
    sides_measure(argv);
}
