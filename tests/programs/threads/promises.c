/* What Latchkey promises beyond POSIX: order, no needless system calls, room for many threads. Needs one CPU. */
#include "../cases.h"

#include <latchkey.h>

enum { TEAM = 5 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition;
static pthread_rwlock_t rwlock;
static sem_t semaphore;
static char order[TEAM + 1];

/* On one CPU a real-time thread runs only when all more urgent ones sleep, which makes these cases exact. */
static void priority_set(int priority)
{
    EXPECT(pthread_setschedparam(pthread_self(), priority ? SCHED_FIFO : SCHED_OTHER, &(struct sched_param){priority}),
           0);
}

static pthread_t start_at(int priority, void *(*routine)(void *), int letter)
{
    pthread_attr_t attr;
    pthread_t thread;

    pthread_attr_init(&attr);
    pthread_attr_setinheritsched(&attr, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attr, SCHED_FIFO);
    pthread_attr_setschedparam(&attr, &(struct sched_param){priority});
    EXPECT(pthread_create(&thread, &attr, routine, (void *)(intptr_t)letter), 0);
    return thread;
}

static void *order_note(void *letter)
{
    order[strlen(order)] = (char)(intptr_t)letter;
    return NULL;
}

static void order_check(const pthread_t *threads, const char *wanted)
{
    for (size_t i = 0; i < strlen(wanted); i++)
        finish(threads[i]);
    if (strcmp(order, wanted) != 0)
        fprintf(stderr, "the order is %s, not %s\n", order, wanted);
    EXPECT(strcmp(order, wanted), 0);
    memset(order, 0, sizeof order);
}

static void nothing(void)
{
}

static void free_objects_make_no_calls(void)
{
    pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_spinlock_t spinlock = 0;
    int before = lk_syscall_count();

    pthread_mutex_lock(&mutex);
    pthread_cond_signal(&condition);
    pthread_cond_broadcast(&condition);
    pthread_mutex_unlock(&mutex);
    pthread_mutex_lock(&recursive);
    pthread_mutex_unlock(&recursive);
    sem_post(&semaphore);
    sem_wait(&semaphore);
    pthread_rwlock_rdlock(&rwlock);
    pthread_rwlock_unlock(&rwlock);
    pthread_rwlock_wrlock(&rwlock);
    pthread_rwlock_unlock(&rwlock);
    pthread_spin_lock(&spinlock);
    pthread_spin_unlock(&spinlock);
    pthread_once(&once, nothing);
    EXPECT(lk_syscall_count() - before, 1);
}

static void *wait_once(void *letter)
{
    pthread_mutex_lock(&mutex);
    pthread_cond_wait(&condition, &mutex);
    pthread_mutex_unlock(&mutex);
    return order_note(letter);
}

static void *take_unit(void *letter)
{
    sem_wait(&semaphore);
    return order_note(letter);
}

static void *take_mutex(void *letter)
{
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    return order_note(letter);
}

static void a_sleeper_is_woken_once(void)
{
    pthread_t threads[3];

    threads[0] = start_at(3, wait_once, 'a');
    threads[1] = start_at(2, take_unit, 'b');
    pthread_mutex_lock(&mutex);
    threads[2] = start_at(4, take_mutex, 'c');
    priority_set(9);
    int before = lk_syscall_count();
    for (int i = 0; i < 10; i++) {
        pthread_cond_signal(&condition);
        sem_post(&semaphore);
        pthread_mutex_unlock(&mutex);
        pthread_mutex_lock(&mutex);
    }
    pthread_mutex_unlock(&mutex);
    EXPECT(lk_syscall_count() - before, 3 + 1);
    priority_set(0);
    order_check(threads, "cab");
    sem_init(&semaphore, 0, 0);
}

static void signal_one_by_one(int shared, const char *wanted)
{
    static const int priorities[TEAM] = {1, 1, 2, 1, 2};
    pthread_condattr_t attr;
    pthread_t threads[TEAM];

    pthread_condattr_init(&attr);
    pthread_condattr_setpshared(&attr, shared);
    pthread_cond_init(&condition, &attr);
    for (int i = 0; i < TEAM; i++)
        threads[i] = start_at(priorities[i], wait_once, 'a' + i);
    EXPECT(pthread_cond_destroy(&condition), EBUSY);
    for (size_t i = 0; i < TEAM; i++) {
        EXPECT(strlen(order), i);
        pthread_cond_signal(&condition);
    }
    order_check(threads, wanted);
}

static void a_signal_wakes_exactly_the_next(void)
{
    signal_one_by_one(PTHREAD_PROCESS_SHARED, "abcde");
    signal_one_by_one(PTHREAD_PROCESS_PRIVATE, "ceabd");
}

static void unlock_mutex(void *unused)
{
    (void)unused;
    pthread_mutex_unlock(&mutex);
}

static void *wait_until_cancelled(void *letter)
{
    pthread_cleanup_push(unlock_mutex, NULL);
    wait_once(letter);
    pthread_cleanup_pop(false);
    return NULL;
}

static void a_waiter_that_left_takes_no_signal(void)
{
    for (int shared = 1; shared >= 0; shared--) {
        pthread_condattr_t attr;
        pthread_t threads[3];
        pthread_condattr_init(&attr);
        pthread_condattr_setpshared(&attr, shared);
        pthread_cond_init(&condition, &attr);
        threads[0] = start_at(1, wait_once, 'a');
        threads[2] = start_at(1, wait_until_cancelled, 'b');
        threads[1] = start_at(1, wait_once, 'c');
        pthread_cancel(threads[2]);
        EXPECT(finish(threads[2]), PTHREAD_CANCELED);
        EXPECT(strlen(order), 0);
        pthread_cond_signal(&condition);
        pthread_cond_signal(&condition);
        order_check(threads, "ac");
    }
}

static void exit_thread(int signal)
{
    pthread_exit((void *)signal);
}

static void a_handler_may_end_a_waiter(void)
{
    pthread_t thread = start_at(1, wait_until_cancelled, 'a');

    signal(SIGUSR1, exit_thread);
    pthread_kill(thread, SIGUSR1);
    EXPECT(finish(thread), SIGUSR1);
    EXPECT(pthread_cond_destroy(&condition), 0);
}

static void *take_rwlock(void *letter)
{
    EXPECT(strchr("wW", (intptr_t)letter) ? pthread_rwlock_wrlock(&rwlock) : pthread_rwlock_rdlock(&rwlock), 0);
    order_note(letter);
    pthread_rwlock_unlock(&rwlock);
    return NULL;
}

static void only_an_urgent_reader_passes_a_writer(void)
{
    pthread_t threads[4];

    pthread_rwlock_rdlock(&rwlock);
    threads[0] = start_at(2, take_rwlock, 'W');
    threads[3] = start_at(1, take_rwlock, 'w');
    threads[1] = start_at(2, take_rwlock, 'r');
    threads[2] = start_at(3, take_rwlock, 'R');
    pthread_rwlock_unlock(&rwlock);
    order_check(threads, "RWrw");
}

static void a_ceiling_keeps_others_out(void)
{
    pthread_mutexattr_t attr;
    pthread_mutex_t protected;

    pthread_mutexattr_init(&attr);
    pthread_mutexattr_setprotocol(&attr, PTHREAD_PRIO_PROTECT);
    pthread_mutexattr_setprioceiling(&attr, 5);
    pthread_mutex_init(&protected, &attr);
    EXPECT(pthread_mutex_lock(&protected), 0);
    pthread_t thread = start_at(4, order_note, 'a');
    EXPECT(strlen(order), 0);
    pthread_mutex_unlock(&protected);
    EXPECT(strlen(order), 1);
    order_check(&thread, "a");
    priority_set(6);
    EXPECT(pthread_mutex_lock(&protected), EINVAL);
    priority_set(0);
}

static void *wait_for_unit(void *unused)
{
    sem_wait(&semaphore);
    return unused;
}

static void ten_thousand_threads(void)
{
    static pthread_t threads[10000];

    for (size_t i = 0; i < COUNT(threads); i++)
        threads[i] = start(wait_for_unit, NULL);
    for (size_t i = 0; i < COUNT(threads); i++)
        sem_post(&semaphore);
    for (size_t i = 0; i < COUNT(threads); i++)
        finish(threads[i]);
}

static void kernel_objects(void)
{
    lk_handle lock = lk_lock_create("lock"), units = lk_sem_create("units", 1), changed = lk_cond_create("changed");
    lk_handle table = lk_rwlock_create("table", LK_FAIR), spin = lk_spin_create("spin");

    EXPECT(lk_sem_try_wait(units), 0);
    EXPECT(lk_sem_try_wait(units), -EBUSY);
    EXPECT(lk_sem_timed_wait(units, 1), -ETIMEDOUT);
    EXPECT(lk_sem_wait(lock), -EINVAL);
    EXPECT(lk_cond_wait(changed, lock), -EPERM);
    EXPECT(lk_lock_acquire(lock), 0);
    EXPECT(lk_lock_acquire(lock), -EDEADLK);
    EXPECT(lk_cond_timed_wait(changed, lock, 1), -ETIMEDOUT);
    EXPECT(lk_destroy(lock), -EBUSY);
    EXPECT(lk_lock_release(lock), 0);
    EXPECT(lk_destroy(lock), 0);
    EXPECT(lk_rwlock_try_read(table), 0);
    EXPECT(lk_rwlock_release(table), 0);
    EXPECT(lk_rwlock_release(table), -EPERM);
    EXPECT(lk_spin_try_acquire(spin), 0);
    EXPECT(lk_spin_release(spin), 0);
    EXPECT(lk_irq_restore(), -EPERM);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(free_objects_make_no_calls),
        CASE(a_sleeper_is_woken_once),
        CASE(a_signal_wakes_exactly_the_next),
        CASE(a_waiter_that_left_takes_no_signal),
        CASE(only_an_urgent_reader_passes_a_writer),
        CASE(a_ceiling_keeps_others_out),
        CASE(a_handler_may_end_a_waiter),
        CASE(kernel_objects),
        CASE(ten_thousand_threads),
    };

    return cases_run(cases, COUNT(cases), argc, argv);
}
