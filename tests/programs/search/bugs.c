/* Programs with one bug each, which a plain run would hardly ever show. */
#include "cases.h"

THREAD(increment)
{
    data++; /* the increment */
    return NULL;
}

CASE(race)
{
    TOGETHER(increment, increment);
}

char large[8 << 20];

CASE(race_after_large_fill)
{
    memset(large, 1, sizeof(large));
    TOGETHER(increment, increment);
}

CASE(lost_update)
{
    TOGETHER(increment, increment);
    assert(data == 2);
}

CASE(bad_status)
{
    TOGETHER(increment, increment);
    exit(data == 2 ? 0 : 3);
}

THREAD(increment_long)
{
    for (int i = 0; i < 1000000; i++)
        data++;
    return NULL;
}

CASE(lost_update_in_long_loop)
{
    TOGETHER(increment_long, increment_long);
    assert(data == 2000000);
}

volatile int volatile_flag;

THREAD(volatile_set)
{
    volatile_flag = 1;
    return NULL;
}

THREAD(volatile_await)
{
    while (!volatile_flag)
        continue;
    return NULL;
}

CASE(volatile_race)
{
    TOGETHER(volatile_await, volatile_set);
}

atomic_int atomic_flag_word;

THREAD(relaxed_publish)
{
    data = 1;
    atomic_store_explicit(&atomic_flag_word, 1, memory_order_relaxed);
    return NULL;
}

THREAD(relaxed_consume)
{
    return atomic_load_explicit(&atomic_flag_word, memory_order_relaxed) ? (void *)(intptr_t)data : NULL;
}

CASE(relaxed_race)
{
    TOGETHER(relaxed_consume, relaxed_publish);
}

pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

THREAD(write_under_read_lock)
{
    pthread_rwlock_rdlock(&rwlock);
    data++;
    pthread_rwlock_unlock(&rwlock);
    return NULL;
}

CASE(read_lock_race)
{
    TOGETHER(write_under_read_lock, write_under_read_lock);
}

char text[16] = "aaaaaaaaaaaa";

THREAD(text_write)
{
    strcpy(text, "bbbbbbbbbbbb");
    return NULL;
}

THREAD(text_check)
{
    char copy[sizeof(text)];

    memcpy(copy, text, sizeof(text));
    assert(copy[0] == copy[11]);
    return NULL;
}

THREAD(text_print)
{
    printf("%d %f %s\n", 1, 2.0, text);
    return NULL;
}

CASE(torn_string)
{
    TOGETHER(text_write, text_check);
}

CASE(printed_string_race)
{
    TOGETHER(text_write, text_print);
}

int *block;

THREAD(block_use)
{
    int *mine;

    LOCKED(mutex, mine = block);
    if (mine != NULL)
        *mine = 1;
    return NULL;
}

THREAD(block_free)
{
    LOCKED(mutex, free(block), block = NULL);
    return NULL;
}

CASE(use_after_free)
{
    block = malloc(sizeof(*block));
    TOGETHER(block_use, block_free);
}

THREAD(block_check_then_use)
{
    int is_there;

    LOCKED(mutex, is_there = block != NULL);
    if (is_there)
        LOCKED(mutex, *block = 1);
    return NULL;
}

CASE(null_pointer)
{
    block = malloc(sizeof(*block));
    TOGETHER(block_check_then_use, block_free);
}

THREAD(forwards)
{
    LOCKED(mutex, LOCKED(other_mutex, data++));
    return NULL;
}

THREAD(backwards)
{
    LOCKED(other_mutex, LOCKED(mutex, data++));
    return NULL;
}

CASE(lock_order)
{
    TOGETHER(forwards, backwards);
}

THREAD(tick_for_ever)
{
    for (;;)
        sleep(1);
}

CASE(lock_order_beside_a_ticker)
{
    pthread_t ticker;

    pthread_create(&ticker, NULL, tick_for_ever, NULL);
    TOGETHER(forwards, backwards);
}

lk_handle handles[2];

THREAD(handles_take)
{
    lk_lock_acquire(handles[(intptr_t)argument]);
    lk_lock_acquire(handles[!argument]);
    lk_lock_release(handles[0]);
    lk_lock_release(handles[1]);
    return NULL;
}

CASE(kernel_lock_order)
{
    handles[0] = lk_lock_create("left");
    handles[1] = lk_lock_create("right");
    TOGETHER(handles_take, handles_take);
}

THREAD(spinlocks_take)
{
    lk_spin_acquire(handles[(intptr_t)argument]);
    lk_spin_acquire(handles[!argument]);
    lk_spin_release(handles[0]);
    lk_spin_release(handles[1]);
    return NULL;
}

CASE(kernel_spinlock_order)
{
    handles[0] = lk_spin_create("left");
    handles[1] = lk_spin_create("right");
    TOGETHER(spinlocks_take, spinlocks_take);
}

THREAD(wait_without_state)
{
    LOCKED(mutex, pthread_cond_wait(&condition, &mutex));
    return NULL;
}

THREAD(signal_flag)
{
    LOCKED(mutex, flag = 1, pthread_cond_signal(&condition));
    return NULL;
}

CASE(lost_signal)
{
    TOGETHER(wait_without_state, signal_flag);
}

THREAD(wait_with_if)
{
    pthread_mutex_lock(&mutex);
    if (!flag)
        pthread_cond_wait(&condition, &mutex);
    assert(flag);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

CASE(if_for_while)
{
    TOGETHER(wait_with_if, signal_flag);
}

THREAD(wait_a_while)
{
    struct timespec deadline = in_seconds(5);

    LOCKED(mutex, while (!flag) assert(pthread_cond_timedwait(&condition, &mutex, &deadline) == 0));
    return NULL;
}

CASE(timeout_ignored)
{
    TOGETHER(wait_a_while, signal_flag);
}

THREAD(sleep_then_check)
{
    sleep(1);
    LOCKED(mutex, assert(flag));
    return NULL;
}

CASE(sleep_for_order)
{
    TOGETHER(signal_flag, sleep_then_check);
}

THREAD(sleep_then_increment)
{
    sleep(2);
    return increment(NULL);
}

CASE(sleep_between_accesses)
{
    TOGETHER(increment, sleep_then_increment);
}

atomic_int wants[2];

THREAD(set_then_test)
{
    wants[(intptr_t)argument] = 1;
    while (wants[!argument])
        continue;
    wants[(intptr_t)argument] = 0;
    return NULL;
}

CASE(both_spin)
{
    TOGETHER(set_then_test, set_then_test);
}

THREAD(swap_and_keep)
{
    for (int expected = 0; !atomic_compare_exchange_strong(&atomic_flag_word, &expected, 1);)
        expected = 0;
    return NULL;
}

CASE(never_unlocked)
{
    TOGETHER(swap_and_keep, swap_and_keep);
}

/* With optimization the flag is read only once. */
THREAD(plain_await)
{
    while (!flag)
        continue;
    return NULL;
}

CASE(plain_spin)
{
    TOGETHER(plain_await, signal_flag);
}

THREAD(poll_flag)
{
    for (int seen = 0; !seen; usleep(1000))
        LOCKED(mutex, seen = flag);
    return NULL;
}

THREAD(flag_clear)
{
    LOCKED(mutex, flag = 0);
    return NULL;
}

CASE(polling_in_vain)
{
    TOGETHER(flag_clear, poll_flag, signal_flag);
}

THREAD(unlock_if_flagged)
{
    if (atomic_flag_word)
        pthread_mutex_unlock(&mutex);
    return NULL;
}

THREAD(flag_while_locked)
{
    LOCKED(mutex, atomic_flag_word = 1, atomic_flag_word = 0);
    return NULL;
}

CASE(foreign_unlock)
{
    TOGETHER(flag_while_locked, unlock_if_flagged);
}

CASE(wait_without_mutex)
{
    pthread_cond_wait(&condition, &mutex);
}

THREAD(mutex_destroy)
{
    pthread_mutex_destroy(&mutex);
    return NULL;
}

CASE(destroy_busy)
{
    LOCKED(mutex, TOGETHER(mutex_destroy));
}

CASE(lock_destroyed)
{
    TOGETHER(mutex_destroy);
    pthread_mutex_lock(&mutex);
}

CASE(kernel_foreign_unlock)
{
    lk_lock_release(lk_lock_create("door"));
}

sem_t late_semaphore;

THREAD(late_post)
{
    sem_post(&late_semaphore);
    return NULL;
}

CASE(initialized_too_late)
{
    pthread_t thread;

    pthread_create(&thread, NULL, late_post, NULL);
    sem_init(&late_semaphore, 0, 0);
    sem_wait(&late_semaphore);
    pthread_join(thread, NULL);
}

atomic_int ball;

/* Fails only if the two threads take turns at just the right points of their loops, three preemptions in all. */
THREAD(count_up)
{
    for (int i = 1; i <= 6; i++)
        ball = i;
    return NULL;
}

THREAD(watch_count)
{
    int early = ball, middle = ball;

    assert(!(early == 2 && middle == 5));
    return NULL;
}

CASE(three_preemptions)
{
    TOGETHER(count_up, watch_count);
}

int terms[2] = {1, 1};

THREAD(add_the_other)
{
    for (int i = 0; i < 5; i++)
        terms[(intptr_t)argument] += terms[!argument];
    return NULL;
}

/* Only threads that take turns all the way add up to as much as this. */
CASE(lockstep)
{
    TOGETHER(add_the_other, add_the_other);
    assert(terms[0] < 144 && terms[1] < 144);
}

THREAD(test_then_set_for_ever)
{
    static atomic_int inside;

    for (;;) {
        while (atomic_flag_word)
            continue;
        atomic_flag_word = 1;
        assert(++inside == 1);
        inside--;
        atomic_flag_word = 0;
    }
}

CASE(bug_in_endless_loop)
{
    TOGETHER(test_then_set_for_ever, test_then_set_for_ever);
}

CASE(depends_on_input)
{
    int rounds = 0;

    assert(scanf("%d", &rounds) == 1);
    for (int i = 0; i < rounds; i++)
        TOGETHER(increment, increment);
    printf("%d %d %ld\n", data, rand(), (long)time(NULL));
    assert(data == 2 * rounds);
}

THREAD(set_then_doze_for_ever)
{
    for (int me = (int)(intptr_t)argument;;) {
        wants[me] = 1;
        while (wants[!me])
            usleep(10);
        wants[me] = 0;
    }
}

CASE(both_doze_in_endless_loop)
{
    TOGETHER(set_then_doze_for_ever, set_then_doze_for_ever);
}

int addends[200000];

THREAD(sum_then_add)
{
    int sum = 0;

    for (size_t i = 0; i < sizeof addends / sizeof *addends; i++)
        sum += addends[i];
    data += sum;
    return NULL;
}

CASE(race_after_long_loop)
{
    TOGETHER(sum_then_add, sum_then_add);
}

THREAD(draw_from_shared_seed)
{
    static unsigned seed;

    return (void *)(intptr_t)rand_r(&seed);
}

CASE(shared_seed)
{
    TOGETHER(draw_from_shared_seed, draw_from_shared_seed);
}

THREAD(test_then_lock)
{
    while (!wants[0])
        LOCKED(mutex, sched_yield());
    return NULL;
}

CASE(tests_before_locking)
{
    TOGETHER(test_then_lock);
}

int rounds = 500000;

THREAD(compute_then_add)
{
    int sum = 0;

    for (int i = 0; i < rounds; i++)
        sum ^= i;
    data += sum;
    return NULL;
}

CASE(race_after_computation)
{
    TOGETHER(compute_then_add, compute_then_add, compute_then_add);
}

sem_t chopsticks[2], buffer_guard, items;

THREAD(dine_with_semaphores)
{
    for (intptr_t seat = (intptr_t)argument;; sleep(1)) {
        sem_wait(&chopsticks[seat]);
        sem_wait(&chopsticks[!seat]);
        sem_post(&chopsticks[!seat]);
        sem_post(&chopsticks[seat]);
    }
}

CASE(deadlock_behind_idle_main)
{
    pthread_t thread;

    for (int seat = 0; seat < 2; seat++)
        sem_init(&chopsticks[seat], 0, 1);
    for (intptr_t seat = 0; seat < 2; seat++)
        pthread_create(&thread, NULL, dine_with_semaphores, (void *)seat);
    for (;;)
        sleep(1);
}

THREAD(consume_under_guard)
{
    sem_wait(&buffer_guard);
    sem_wait(&items);
    sem_post(&buffer_guard);
    return NULL;
}

THREAD(produce_under_guard)
{
    sem_wait(&buffer_guard);
    sem_post(&items);
    sem_post(&buffer_guard);
    return NULL;
}

CASE(deadlock_behind_exit)
{
    pthread_t thread;

    sem_init(&buffer_guard, 0, 1);
    sem_init(&items, 0, 0);
    pthread_create(&thread, NULL, produce_under_guard, NULL);
    pthread_create(&thread, NULL, consume_under_guard, NULL);
    sleep(10);
}
