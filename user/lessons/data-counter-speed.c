/* Times the precise counter against the sloppy one.
 *
 * Every thread makes the same number of increments, so with enough CPUs a counter that scales keeps a level time.
 * `latchkey experiments` runs this for its first two plots.
 *
 * Expect: run --cpus 2 -- --increments 20000 -> ok "sloppy"
 */
#include "parts/counter.h"
#include "parts/measure.h"
#include "parts/options.h"

static int threads = 2, increments = 1000000, threshold = 1024, is_sloppy_only;
static struct counter precise;
static struct sloppy_counter sloppy;

static void *precise_worker(void *unused)
{
    for (int i = 0; i < increments; i++)
        counter_add(&precise, 1);
    return unused;
}

static void *sloppy_worker(void *cpu)
{
    for (int i = 0; i < increments; i++)
        sloppy_increment(&sloppy, (long)cpu);
    return NULL;
}

static const struct program_option options[] = {
    {"--threads", "threads that count", &threads, .least = 1, .most = SLOPPY_SLOTS},
    {"--increments", "increments by each", &increments, .least = 1, .most = 100000000},
    {"--threshold", "the sloppy counter's S", &threshold, .least = 1, .most = 1000000},
    {"--sloppy-only", "leave the precise counter out", .value = &is_sloppy_only},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    counter_init(&precise);
    sloppy_init(&sloppy, threshold);
    if (!is_sloppy_only) {
        printf("precise: %.6f s\n", threads_time(precise_worker, threads));
        assert(counter_read(&precise) == (long)threads * increments);
    }
    printf("sloppy: %.6f s\n", threads_time(sloppy_worker, threads));
    assert(sloppy_read(&sloppy) == (long)threads * (increments - increments % threshold));
}
