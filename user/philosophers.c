/* The dining philosophers, on the kernel's own primitives. Each needs the forks on both sides to eat. */
#include "lessons/parts/kernel.h"
#include "lessons/parts/options.h"

enum { SLEEPLOCK, SEMAPHORE, CONDVAR };
static const char *const primitive_names[] = {"sleeplock", "semaphore", "condvar", NULL};

static int seats = 5, meals = 10, primitive = SLEEPLOCK, is_naive;

static lk_handle forks[THREAD_LIMIT];
static lk_handle table;                  /* with condition variables, the lock that guards... */
static bool is_fork_taken[THREAD_LIMIT]; /* ...these */
static pthread_barrier_t all_hold_one;

static atomic_bool is_eating[THREAD_LIMIT];
static int fork_uses[THREAD_LIMIT]; /* each guarded by its fork */

static lk_handle fork_create(int number)
{
    char name[32];
    snprintf(name, sizeof name, "fork %d", number);
    if (primitive == SLEEPLOCK)
        return MUST(lk_lock_create(name));
    if (primitive == SEMAPHORE)
        return MUST(lk_sem_create(name, 1));
    return MUST(lk_cond_create(name));
}

static void fork_take(int number)
{
    if (primitive == SLEEPLOCK) {
        MUST(lk_lock_acquire(forks[number]));
    } else if (primitive == SEMAPHORE) {
        MUST(lk_sem_wait(forks[number]));
    } else {
        MUST(lk_lock_acquire(table));
        while (is_fork_taken[number])
            MUST(lk_cond_wait(forks[number], table));
        is_fork_taken[number] = true;
        MUST(lk_lock_release(table));
    }
}

static void fork_return(int number)
{
    if (primitive == SLEEPLOCK) {
        MUST(lk_lock_release(forks[number]));
    } else if (primitive == SEMAPHORE) {
        MUST(lk_sem_post(forks[number]));
    } else {
        MUST(lk_lock_acquire(table));
        is_fork_taken[number] = false;
        MUST(lk_cond_signal(forks[number]));
        MUST(lk_lock_release(table));
    }
}

static void meal_eat(int me)
{
    is_eating[me] = true;
    sched_yield(); /* gives the neighbours their chance to do wrong, on one CPU too */
    assert(!is_eating[(me + 1) % seats] && !is_eating[(me + seats - 1) % seats]);
    fork_uses[me]++;
    fork_uses[(me + 1) % seats]++;
    is_eating[me] = false;
}

static void *philosopher(void *number)
{
    int me = (int)(long)number, left = me, right = (me + 1) % seats;
    /* If all take their lower-numbered fork first, the waiting cannot go round in a circle. */
    bool is_left_first = is_naive || left < right;
    for (int meal = 0; meal < meals; meal++) {
        fork_take(is_left_first ? left : right);
        if (is_naive)
            pthread_barrier_wait(&all_hold_one); /* makes the unlucky schedule certain */
        fork_take(is_left_first ? right : left);
        meal_eat(me);
        fork_return(left);
        fork_return(right);
    }
    return NULL;
}

static const struct program_option options[] = {
    {"--seats", "philosophers at the table", &seats, .least = 2, .most = THREAD_LIMIT},
    {"--meals", "meals for each", &meals, .least = 1, .most = 10000000},
    {"--primitive", "what a fork is", &primitive, .choices = primitive_names},
    {"--naive", "all take the left fork first, and deadlock", .value = &is_naive},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    printf("philosophers: seats %d, %s fork first, primitive %s\n", seats, is_naive ? "left" : "lower-numbered",
           primitive_names[primitive]);
    fflush(stdout);
    if (primitive == CONDVAR)
        table = MUST(lk_lock_create("table"));
    for (int i = 0; i < seats; i++)
        forks[i] = fork_create(i);
    pthread_barrier_init(&all_hold_one, NULL, (unsigned)seats);
    threads_start(philosopher, seats);
    threads_join();

    for (int i = 0; i < seats; i++)
        assert(fork_uses[i] == 2 * meals);
    printf("  meals eaten: %d, which is %d each\n", seats * meals, meals);
    printf("  ok: neighbours never ate together\n");
    return 0;
}
