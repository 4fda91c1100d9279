/* Threads from creation to join: results, errors, attributes, stacks, thread-local data, once and atomics. */
#include "../cases.h"

#include <limits.h>
#include <threads.h>

static sem_t gate, done;
static bool constructor_has_run;
static __thread int local_number = 42;
static __thread _Alignas(64) char local_bytes[300];

__attribute__((constructor)) static void construct(void)
{
    constructor_has_run = true;
}

static void *echo(void *argument)
{
    return argument;
}

static void *wait_at_gate(void *argument)
{
    sem_wait(&gate);
    sem_post(&done);
    pthread_exit(argument);
}

static void joining(void)
{
    pthread_t thread = start(wait_at_gate, &gate);
    struct timespec when = time_after(CLOCK_REALTIME, 2000);

    CHECK(constructor_has_run);
    CHECK(!pthread_equal(thread, pthread_self()));
    EXPECT(pthread_join(pthread_self(), NULL), EDEADLK);
    EXPECT(pthread_tryjoin_np(thread, NULL), EBUSY);
    EXPECT(pthread_timedjoin_np(thread, NULL, &when), ETIMEDOUT);
    CHECK(time_has_come(CLOCK_REALTIME, when));
    sem_post(&gate);
    EXPECT(finish(thread), &gate);
    EXPECT(pthread_join(thread, NULL), ESRCH);
    EXPECT(pthread_detach(thread), ESRCH);
    sem_wait(&done);
}

static void detaching(void)
{
    /* More stacks than the address space holds, unless each is given back. */
    for (int i = 0; i < 1500; i++) {
        pthread_t thread = start(wait_at_gate, NULL);
        EXPECT(pthread_detach(thread), 0);
        EXPECT(pthread_detach(thread), EINVAL);
        EXPECT(pthread_join(thread, NULL), EINVAL);
        sem_post(&gate);
        sem_wait(&done);
    }
}

static void *use_locals(void *argument)
{
    EXPECT(local_number, 42);
    EXPECT(local_bytes[299], 0);
    EXPECT((uintptr_t)local_bytes % 64, 0);
    local_number = errno = local_bytes[299] = (char)((intptr_t)argument + 1);
    sched_yield();
    EXPECT(local_number, (intptr_t)argument + 1);
    EXPECT(errno, (intptr_t)argument + 1);
    return NULL;
}

static void thread_locals(void)
{
    use_locals(NULL);
    team_run(8, use_locals);
    team_run(8, use_locals);
}

static void *fill_megabyte(void *unused)
{
    volatile char array[1 << 20];

    for (size_t i = 0; i < sizeof array; i += 4096)
        array[i] = 1;
    return array[4096] == 1 ? unused : &gate;
}

static void *stack_address(void *unused)
{
    (void)unused;
    return __builtin_frame_address(0);
}

static void stacks(void)
{
    size_t size = 1 << 16;
    char *given = pages_map(size, MAP_PRIVATE);
    pthread_attr_t attr;
    pthread_t thread;

    EXPECT(finish(start(fill_megabyte, NULL)), NULL);
    pthread_attr_init(&attr);
    EXPECT(pthread_attr_setguardsize(&attr, 20000), 0);
    EXPECT(pthread_create(&thread, &attr, fill_megabyte, NULL), 0);
    EXPECT(finish(thread), NULL);
    EXPECT(pthread_attr_setstack(&attr, given, size), 0);
    EXPECT(pthread_create(&thread, &attr, stack_address, NULL), 0);
    CHECK((size_t)((char *)finish(thread) - given) < size);
    munmap(given, size);
}

static void *burn_and_wait(void *unused)
{
    struct timespec enough = time_after(CLOCK_THREAD_CPUTIME_ID, 2000);

    while (!time_has_come(CLOCK_THREAD_CPUTIME_ID, enough))
        continue;
    sem_post(&done);
    sem_wait(&gate);
    return unused;
}

static void clock_of_another(void)
{
    pthread_t thread = start(burn_and_wait, NULL);
    struct timespec now;
    clockid_t clock;

    sem_wait(&done);
    EXPECT(pthread_getcpuclockid(thread, &clock), 0);
    CHECK(time_has_come(clock, (struct timespec){0, 2000000}));
    sem_post(&gate);
    finish(thread);
    while (clock_gettime(clock, &now) == 0)
        continue;
    EXPECT(errno, EINVAL);
}

static void attributes(void)
{
    pthread_attr_t attr;
    pthread_t thread;
    char name[16];
    size_t size;
    int value;

    pthread_attr_init(&attr);
    EXPECT(pthread_attr_setdetachstate(&attr, 2), EINVAL);
    EXPECT(pthread_attr_setstacksize(&attr, 100), EINVAL);
    EXPECT(pthread_attr_setscope(&attr, PTHREAD_SCOPE_PROCESS), ENOTSUP);
    EXPECT(pthread_attr_setschedpolicy(&attr, 77), EINVAL);
    EXPECT(pthread_attr_setschedparam(&attr, &(struct sched_param){5}), EINVAL);
    pthread_attr_getinheritsched(&attr, &value);
    EXPECT(value, PTHREAD_INHERIT_SCHED);
    pthread_attr_getguardsize(&attr, &size);
    EXPECT(size, 4096);
    EXPECT(pthread_attr_setstacksize(&attr, SIZE_MAX / 2 + 1), 0);
    EXPECT(pthread_create(&thread, &attr, echo, NULL), EAGAIN);
    EXPECT(sched_get_priority_max(SCHED_RR), 99);
    EXPECT_ERRNO(sched_get_priority_min(77), EINVAL);
    EXPECT(pthread_setname_np(pthread_self(), "sixteen letters!"), ERANGE);
    EXPECT(pthread_setname_np(pthread_self(), "teller"), 0);
    EXPECT(pthread_getname_np(pthread_self(), name, sizeof name), 0);
    EXPECT(strcmp(name, "teller"), 0);
}

static pthread_key_t key;
static atomic_int destructions;

static void store_again(void *value)
{
    EXPECT(pthread_getspecific(key), NULL);
    destructions++;
    pthread_setspecific(key, value);
}

static void *store(void *value)
{
    EXPECT(pthread_getspecific(key), NULL);
    EXPECT(pthread_setspecific(key, value), 0);
    return pthread_getspecific(key);
}

static void keys(void)
{
    static pthread_key_t all[PTHREAD_KEYS_MAX];
    size_t count = 0;

    EXPECT(pthread_key_create(&key, store_again), 0);
    EXPECT(finish(start(store, &key)), &key);
    EXPECT(destructions, PTHREAD_DESTRUCTOR_ITERATIONS);
    store(&key);
    EXPECT(pthread_key_delete(key), 0);
    EXPECT(pthread_key_delete(key), EINVAL);
    while (count < COUNT(all) && pthread_key_create(&all[count], NULL) == 0)
        EXPECT(pthread_getspecific(all[count++]), NULL);
    EXPECT(count, PTHREAD_KEYS_MAX);
    EXPECT(pthread_key_create(&key, NULL), EAGAIN);
    key = all[count - 1];
    EXPECT(finish(start(store, &key)), &key);
    while (count > 0)
        pthread_key_delete(all[--count]);
}

static int initialisations;

static void initialise(void)
{
    usleep(2000);
    initialisations++;
}

static void *call_initialise(void *unused)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, initialise);
    EXPECT(initialisations, 1);
    return unused;
}

static void once(void)
{
    team_run(6, call_initialise);
}

struct triple {
    long long a, b, c;
};

static _Atomic long long wide;
static _Atomic double real;
static _Atomic struct triple large;

static void *add_atomically(void *unused)
{
    for (int i = 0; i < 3000; i++) {
        wide += 0x100000001;
        real += 0.5;
        struct triple seen = large;
        while (!atomic_compare_exchange_weak(&large, &seen, ((struct triple){seen.a + 1, 0, seen.c - 1})))
            continue;
    }
    return unused;
}

static void atomics(void)
{
    team_run(4, add_atomically);
    struct triple total = atomic_exchange(&large, ((struct triple){0, 0, 0}));
    CHECK(wide == 12000 * 0x100000001 && real == 6000 && total.a == 12000 && total.c == -12000);
}

static int c11_negate(void *mutex)
{
    return mtx_trylock(mutex) == thrd_busy ? -7 : 0;
}

static void c11(void)
{
    struct timespec past = {0, 0};
    thrd_t thread;
    mtx_t mutex;
    cnd_t condition;
    int result;

    EXPECT(mtx_init(&mutex, mtx_timed), thrd_success);
    EXPECT(cnd_init(&condition), thrd_success);
    EXPECT(mtx_lock(&mutex), thrd_success);
    EXPECT(cnd_timedwait(&condition, &mutex, &past), thrd_timedout);
    EXPECT(thrd_create(&thread, c11_negate, &mutex), thrd_success);
    EXPECT(thrd_join(thread, &result), thrd_success);
    EXPECT(result, -7);
}

static void exit_with_seven(void)
{
    _exit(7);
}

static void *join_creator(void *creator)
{
    EXPECT(finish((pthread_t)creator), &gate);
    return NULL;
}

static void leave_from_main(void)
{
    atexit(exit_with_seven);
    start(join_creator, (void *)pthread_self());
    pthread_exit(&gate);
}

static void main_exits_first(void)
{
    EXPECT(child_finish(child_start(leave_from_main)), 7);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(joining), CASE(detaching), CASE(thread_locals), CASE(stacks),           CASE(attributes),       CASE(keys),
        CASE(once),    CASE(atomics),   CASE(c11),           CASE(main_exits_first), CASE(clock_of_another),
    };

    sem_init(&gate, 0, 0);
    sem_init(&done, 0, 0);
    return cases_run(cases, COUNT(cases), argc, argv);
}
