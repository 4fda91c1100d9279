/* Correct programs that look wrong to a careless checker. */
#include <signal.h>

#include "cases.h"

atomic_int ready;

THREAD(publish)
{
    data = 1;
    atomic_store_explicit(&ready, 1, memory_order_release);
    return NULL;
}

THREAD(spin_and_read)
{
    while (!atomic_load_explicit(&ready, memory_order_acquire))
        continue;
    assert(data == 1);
    return NULL;
}

THREAD(yield_and_read)
{
    while (!atomic_load_explicit(&ready, memory_order_relaxed))
        sched_yield();
    atomic_thread_fence(memory_order_acquire);
    assert(data == 1);
    return NULL;
}

CASE(atomic_flag_spin)
{
    TOGETHER(spin_and_read, yield_and_read, publish);
}

THREAD(count_while_spinning)
{
    long spins = 0;

    while (!ready)
        spins++;
    return (void *)spins;
}

THREAD(publish_later)
{
    sleep(2);
    return publish(NULL);
}

CASE(counting_spin)
{
    TOGETHER(count_while_spinning, publish_later);
}

THREAD(give_up_spinning)
{
    for (int i = 0; i < 1000 && !ready; i++)
        continue;
    return NULL;
}

CASE(bounded_spin)
{
    TOGETHER(give_up_spinning, give_up_spinning);
}

THREAD(poll_under_lock)
{
    pthread_mutex_lock(&mutex);
    while (!flag) {
        pthread_mutex_unlock(&mutex);
        usleep(100);
        pthread_mutex_lock(&mutex);
    }
    pthread_mutex_unlock(&mutex);
    return NULL;
}

THREAD(flag_raise)
{
    LOCKED(mutex, flag = 1, pthread_cond_broadcast(&condition));
    return NULL;
}

CASE(polling)
{
    TOGETHER(poll_under_lock, flag_raise);
}

atomic_int wants[2], turn;

THREAD(peterson_enter)
{
    int me = (int)(intptr_t)argument;

    wants[me] = 1;
    turn = !me;
    while (wants[!me] && turn == !me)
        continue;
    data++;
    wants[me] = 0;
    return NULL;
}

CASE(peterson)
{
    TOGETHER(peterson_enter, peterson_enter);
    assert(data == 2);
}

THREAD(swap_enter)
{
    for (int expected = 0; !atomic_compare_exchange_weak(&ready, &expected, 1);)
        expected = 0;
    data++;
    ready = 0;
    return NULL;
}

CASE(compare_and_swap)
{
    TOGETHER(swap_enter, swap_enter);
}

volatile int lock_word;

THREAD(xchg_enter)
{
    for (int old = 1; old != 0;)
        __asm__ volatile("lock; xchgl %0, %1" : "+m"(lock_word), "=a"(old) : "1"(1) : "memory");
    data++;
    lock_word = 0;
    return NULL;
}

THREAD(cmpxchg_enter)
{
    for (char won = 0; !won;) {
        int expected = 0;

        while (lock_word)
            continue;
        __asm__ volatile("lock\n cmpxchgl %3, %1\n sete %0"
                         : "=q"(won), "+m"(lock_word), "+a"(expected)
                         : "r"(1)
                         : "memory");
    }
    data++;
    __asm__ volatile("xchg %1, %0" : "+m"(lock_word) : "r"(0) : "memory");
    return NULL;
}

CASE(assembly_locks)
{
    TOGETHER(xchg_enter, cmpxchg_enter);
    assert(data == 2);
}

pthread_mutex_t outer = PTHREAD_MUTEX_INITIALIZER;

THREAD(gated)
{
    pthread_mutex_t *first = argument ? &mutex : &other_mutex, *second = argument ? &other_mutex : &mutex;

    LOCKED(outer, LOCKED(*first, LOCKED(*second, data++)));
    return NULL;
}

CASE(outer_lock)
{
    TOGETHER(gated, gated);
}

THREAD(back_off)
{
    pthread_mutex_t *first = argument ? &mutex : &other_mutex, *second = argument ? &other_mutex : &mutex;

    pthread_mutex_lock(first);
    while (pthread_mutex_trylock(second) != 0) {
        pthread_mutex_unlock(first);
        pthread_mutex_lock(first);
    }
    data++;
    pthread_mutex_unlock(second);
    pthread_mutex_unlock(first);
    return NULL;
}

CASE(trylock_back_off)
{
    TOGETHER(back_off, back_off);
}

char neighbours[4];
pthread_once_t once = PTHREAD_ONCE_INIT;
__thread int mine;

static void once_routine(void)
{
    data = 7;
}

THREAD(keep_apart)
{
    char *block = malloc(24), *copy;

    strcpy(block, "private");
    copy = strdup(block);
    free(block);
    free(copy);
    neighbours[(intptr_t)argument]++;
    errno = mine++;
    pthread_once(&once, once_routine);
    printf("%d\n", data);
    return NULL;
}

CASE(separate_memory)
{
    TOGETHER(keep_apart, keep_apart, keep_apart);
}

pthread_barrier_t barrier;

THREAD(phases)
{
    for (int round = 1; round <= 2; round++) {
        neighbours[(intptr_t)argument] = (char)round;
        pthread_barrier_wait(&barrier);
        assert(neighbours[!argument] == round);
        pthread_barrier_wait(&barrier);
    }
    return NULL;
}

CASE(barriers)
{
    pthread_barrier_init(&barrier, NULL, 2);
    TOGETHER(phases, phases);
    pthread_barrier_destroy(&barrier);
}

sem_t done;

THREAD(detached_work)
{
    int local = 0, *volatile escaped = &local;

    sem_post(&done);
    *escaped = mine++;
    return NULL;
}

CASE(detached_threads)
{
    sem_init(&done, 0, 0);
    for (int i = 0; i < 3; i++) {
        pthread_t thread;

        pthread_create(&thread, NULL, detached_work, NULL);
        pthread_detach(thread);
        sem_wait(&done);
    }
}

THREAD(await_flag)
{
    LOCKED(mutex, while (!flag) pthread_cond_wait(&condition, &mutex));
    return NULL;
}

THREAD(raise_and_destroy)
{
    flag_raise(NULL);
    pthread_cond_destroy(&condition);
    return NULL;
}

CASE(destroy_after_broadcast)
{
    TOGETHER(await_flag, await_flag, raise_and_destroy);
}

pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
pthread_spinlock_t spinlock;
pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
int counts[3];

THREAD(each_kind)
{
    if (argument)
        pthread_rwlock_rdlock(&rwlock);
    else
        pthread_rwlock_wrlock(&rwlock), counts[0]++;
    assert(counts[0] < 2);
    pthread_rwlock_unlock(&rwlock);
    pthread_spin_lock(&spinlock);
    counts[1]++;
    pthread_spin_unlock(&spinlock);
    LOCKED(recursive, LOCKED(recursive, counts[2]++); counts[2]++);
    return NULL;
}

CASE(other_locks)
{
    pthread_spin_init(&spinlock, 0);
    TOGETHER(each_kind, each_kind);
}

lk_handle lock, spin, semaphore, cond;

THREAD(kernel_giver)
{
    data = 1;
    lk_sem_post(semaphore);
    lk_lock_acquire(lock);
    flag = 1;
    lk_cond_signal(cond);
    lk_lock_release(lock);
    lk_spin_acquire(spin);
    counts[0]++;
    lk_spin_release(spin);
    lk_irq_disable();
    counts[1]++;
    lk_irq_restore();
    return NULL;
}

THREAD(kernel_taker)
{
    lk_sem_wait(semaphore);
    assert(data == 1);
    lk_lock_acquire(lock);
    while (!flag)
        lk_cond_wait(cond, lock);
    lk_lock_release(lock);
    lk_spin_acquire(spin);
    counts[0]++;
    lk_spin_release(spin);
    lk_irq_disable();
    counts[1]++;
    lk_irq_restore();
    return NULL;
}

CASE(kernel_objects)
{
    lock = lk_lock_create("lock");
    spin = lk_spin_create("spin");
    semaphore = lk_sem_create("semaphore", 0);
    cond = lk_cond_create("cond");
    TOGETHER(kernel_giver, kernel_taker);
    assert(counts[0] == 2 && counts[1] == 2);
}

THREAD(count_for_ever)
{
    for (;;)
        LOCKED(mutex, data++; assert(data == 1); data--);
}

CASE(endless)
{
    TOGETHER(count_for_ever, count_for_ever);
}

pthread_mutex_t forks[3];

THREAD(dine_for_ever)
{
    for (const int *seat = &flag;;)
        LOCKED(forks[*seat], LOCKED(forks[*seat + 1], sched_yield()));
}

CASE(endless_without_writes)
{
    TOGETHER(dine_for_ever, dine_for_ever);
}

THREAD(bare_loop)
{
    for (;;)
        continue;
}

CASE(loop_without_steps)
{
    pthread_t thread;

    pthread_create(&thread, NULL, bare_loop, NULL);
    TOGETHER(flag_raise);
}

CASE(idles_for_ever)
{
    TOGETHER(flag_raise);
    for (;;)
        sleep(1);
}

CASE(waits_by_the_clock)
{
    for (time_t end = time(NULL) + 3; time(NULL) < end && !ready;)
        continue;
}

int table[300000];

CASE(long_set_up)
{
    for (int i = 0; i < 300000; i++)
        table[i] = i;
    TOGETHER(flag_raise, await_flag);
}

THREAD(say)
{
    printf("%d", (int)(intptr_t)argument);
    return NULL;
}

CASE(output_order)
{
    TOGETHER(say, say, say);
}

THREAD(add_locked)
{
    for (int i = 0; i < 2; i++)
        LOCKED(mutex, data++);
    return NULL;
}

CASE(locked_counter)
{
    TOGETHER(add_locked, add_locked, add_locked);
    assert(data == 6);
}

int pause_length = 1;

static void data_check(void)
{
    LOCKED(mutex, assert(data == 0));
}

THREAD(monitor)
{
    for (;;) {
        data_check();
        sleep((unsigned)pause_length);
    }
}

THREAD(consume_by_polling)
{
    for (;;)
        LOCKED(mutex, if (flag > 0) flag--);
}

CASE(endless_with_nothing_to_do)
{
    TOGETHER(monitor, consume_by_polling, flag_raise);
}

volatile sig_atomic_t should_stop;

static void stop(int number)
{
    should_stop = number;
}

CASE(polls_for_ctrl_c)
{
    signal(SIGINT, stop);
    while (!should_stop)
        sleep(1);
}

THREAD(visit)
{
    return NULL;
}

CASE(endless_arrivals)
{
    for (pthread_t thread; pthread_create(&thread, NULL, visit, NULL) == 0;)
        pthread_join(thread, NULL);
}

THREAD(signal_twice)
{
    LOCKED(mutex, flag = 1, pthread_cond_signal(&condition), pthread_cond_signal(&condition));
    return NULL;
}

CASE(signals_in_turn)
{
    TOGETHER(await_flag, await_flag, signal_twice);
}

CASE(endless_allocation)
{
    for (;;) {
        char *block = malloc(8000);

        LOCKED(mutex, *block = 1);
    }
}

CASE(watchdog)
{
    alarm(10);
    TOGETHER(flag_raise);
}

THREAD(queue_for_work)
{
    for (;;)
        LOCKED(mutex, sem_wait(&done));
}

CASE(exit_leaves_idle_workers)
{
    pthread_t thread;

    sem_init(&done, 0, 0);
    for (int i = 0; i < 2; i++)
        pthread_create(&thread, NULL, queue_for_work, NULL);
    sem_post(&done);
    sleep(10);
}
