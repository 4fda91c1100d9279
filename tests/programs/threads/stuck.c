/* Programs that never end by themselves, one for each case: deadlocks, and waits for Ctrl-C that are none. */
#include "../cases.h"

static pthread_barrier_t both;
static pthread_mutex_t mutexes[2];
static pthread_spinlock_t spinlocks[2];
static pthread_rwlock_t table;

static void *take_mutexes(void *first)
{
    pthread_mutex_lock(&mutexes[(intptr_t)first]); /* first mutex */
    pthread_barrier_wait(&both);
    pthread_mutex_lock(&mutexes[1 - (intptr_t)first]); /* second mutex */
    return NULL;
}

static void mutex_cycle(void)
{
    team_run(2, take_mutexes);
}

static void *take_spinlocks(void *first)
{
    pthread_spin_lock(&spinlocks[(intptr_t)first]);
    pthread_barrier_wait(&both);
    pthread_spin_lock(&spinlocks[1 - (intptr_t)first]);
    return NULL;
}

static void spinlock_cycle(void)
{
    team_run(2, take_spinlocks);
}

static void upgrade(void)
{
    pthread_rwlock_rdlock(&table);
    pthread_rwlock_wrlock(&table);
}

static void say_caught(int signal)
{
    (void)signal;
    EXPECT(write(STDOUT_FILENO, "caught\n", 7), 7);
}

static void missed_signal(void)
{
    signal(SIGUSR1, say_caught);
    raise(SIGUSR1);
    pause();
}

/* The deadlock check runs several times before the alarm rings. */
static void await_ctrl_c(void)
{
    signal(SIGALRM, say_caught);
    ualarm(100000, 0);
    pause();
    signal(SIGINT, say_caught);
    EXPECT(write(STDOUT_FILENO, "ready\n", 6), 6);
    for (;;)
        pause();
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(mutex_cycle), CASE(spinlock_cycle), CASE(upgrade), CASE(missed_signal), CASE(await_ctrl_c),
    };

    pthread_barrier_init(&both, NULL, 2);
    return cases_run(cases, COUNT(cases), argc, argv);
}
