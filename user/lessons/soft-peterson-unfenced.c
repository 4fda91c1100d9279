/* Peterson's lock without a fence lets two real CPUs in.
 *
 * An x86 CPU may load the other's flag while its own stores still wait in its store buffer. Each round starts the
 * two threads together, tries the lock once, and counts the rounds in which both got it. It takes two host cores
 * and some luck, so the result may be "not seen". `explore` keeps every store in order, and cannot show this.
 *
 * Expect: run --cpus 2 -> ok "seen"
 * Expect: run --cpus 2 -- --fence -> ok "not seen"
 */
#include "parts/measure.h"
#include "parts/options.h"

/* On x86 these are plain moves, which an assignment to an atomic variable is not. */
#define STORE(variable, value) atomic_store_explicit(&(variable), value, memory_order_release)
#define LOAD(variable)         atomic_load_explicit(&(variable), memory_order_acquire)

static int has_fence, milliseconds = 300;
static atomic_int wants[2], turn, has_lock[2], meetings[2], is_over;
static long rounds, failures;

static bool lock_try(long me)
{
    STORE(wants[me], true);
    STORE(turn, 1 - me);
    if (has_fence)
        atomic_thread_fence(memory_order_seq_cst);
    return !LOAD(wants[1 - me]) || LOAD(turn) == me;
}

static void partner_meet(long me)
{
    int mine = ++meetings[me];
    while (LOAD(meetings[1 - me]) < mine)
        continue;
}

static void *contender(void *number)
{
    long me = (long)number;
    double end = wall_milliseconds() + milliseconds;
    while (!is_over) {
        partner_meet(me);
        has_lock[me] = lock_try(me);
        partner_meet(me);
        if (me == 0) {
            rounds++;
            failures += has_lock[0] && has_lock[1];
            is_over = wall_milliseconds() > end;
        }
        wants[me] = false;
        partner_meet(me);
    }
    return NULL;
}

static const struct program_option options[] = {
    {"--fence", "drain the store buffer before the load", .value = &has_fence},
    {"--time", "milliseconds to try for", &milliseconds, .least = 1, .most = 60000},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    if (sysconf(_SC_NPROCESSORS_ONLN) < 2) {
        printf("both hold the lock: not seen, because it takes two CPUs\n");
        return 0;
    }
    threads_start(contender, 2);
    threads_join();
    if (failures == 0)
        printf("both hold the lock: not seen in %ld rounds\n", rounds);
    else
        printf("both hold the lock: seen in %ld of %ld rounds\n", failures, rounds);
}
