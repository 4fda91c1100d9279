/* What course programs use beside POSIX threads: Linux's own calls, older sleeps, timers and inline assembly. */
#include "../cases.h"

#include <emmintrin.h>
#include <linux/futex.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

static atomic_int word;
static sem_t rung;

static long futex(int operation, int value, const struct timespec *timeout)
{
    return syscall(SYS_futex, &word, operation, value, timeout, NULL, FUTEX_BITSET_MATCH_ANY);
}

static void *futex_await(void *unused)
{
    while (word == 0)
        futex(FUTEX_WAIT_PRIVATE, 0, NULL);
    return unused;
}

static void futex_waits_and_wakes(void)
{
    struct timespec when = time_after(CLOCK_REALTIME, 2000);

    EXPECT_ERRNO(futex(FUTEX_WAIT, 1, NULL), EAGAIN);
    EXPECT_ERRNO(futex(FUTEX_WAIT_BITSET | FUTEX_CLOCK_REALTIME, 0, &when), ETIMEDOUT);
    CHECK(time_has_come(CLOCK_REALTIME, when));
    when = time_after(CLOCK_MONOTONIC, 2000);
    EXPECT_ERRNO(futex(FUTEX_WAIT, 0, &(struct timespec){0, 2000000}), ETIMEDOUT);
    CHECK(time_has_come(CLOCK_MONOTONIC, when));

    pthread_t thread = start(futex_await, NULL);
    while (futex(FUTEX_WAKE_PRIVATE, 1, NULL) == 0)
        sched_yield();
    word = 1;
    futex(FUTEX_WAKE_PRIVATE, 1, NULL);
    finish(thread);
}

static void select_and_poll_sleep(void)
{
    struct timespec when = time_after(CLOCK_MONOTONIC, 4000);
    struct timeval span = {0, 2000};

    EXPECT(select(0, NULL, NULL, NULL, &span), 0);
    EXPECT(span.tv_usec, 0);
    EXPECT(poll(NULL, 0, 2), 0);
    CHECK(time_has_come(CLOCK_MONOTONIC, when));
    EXPECT_ERRNO(select(0, NULL, NULL, NULL, &(struct timeval){-1, 0}), EINVAL);
}

static void ring(union sigval value)
{
    sem_post(value.sival_ptr);
}

static void timers_start_threads_and_send_signals(void)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_value.sival_ptr = &rung};
    struct timespec when = time_after(CLOCK_MONOTONIC, 6000);
    struct itimerspec setting;
    siginfo_t info;
    sigset_t set;
    timer_t timer;

    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &set, NULL);
    sem_init(&rung, 0, 0);
    event.sigev_notify_function = ring;
    EXPECT(timer_create(CLOCK_MONOTONIC, &event, &timer), 0);
    EXPECT(timer_settime(timer, 0, &(struct itimerspec){{0, 2000000}, {0, 2000000}}, NULL), 0);
    for (int i = 0; i < 3; i++)
        EXPECT(sem_wait(&rung), 0);
    CHECK(time_has_come(CLOCK_MONOTONIC, when));
    EXPECT(timer_delete(timer), 0);

    event = (struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1, .sigev_value.sival_int = 7};
    EXPECT(timer_create(CLOCK_REALTIME, &event, &timer), 0);
    EXPECT(timer_settime(timer, 0, &(struct itimerspec){.it_value = {9999, 0}}, NULL), 0);
    when = time_after(CLOCK_REALTIME, 2000);
    EXPECT(timer_settime(timer, TIMER_ABSTIME, &(struct itimerspec){.it_value = when}, &setting), 0);
    CHECK(setting.it_value.tv_sec > 9000);
    EXPECT(sigwaitinfo(&set, &info), SIGUSR1);
    EXPECT(info.si_value.sival_int, 7);
    CHECK(time_has_come(CLOCK_REALTIME, when));
    EXPECT(timer_gettime(timer, &setting), 0);
    CHECK(setting.it_value.tv_sec == 0 && setting.it_value.tv_nsec == 0);
    EXPECT(timer_delete(timer), 0);
}

static void *affinity_count(void *unused)
{
    cpu_set_t set;

    (void)unused;
    EXPECT(sched_getaffinity(0, sizeof set, &set), 0);
    return (void *)(intptr_t)CPU_COUNT(&set);
}

static void affinity_is_remembered_and_inherited(void)
{
    cpu_set_t all, one;

    EXPECT(pthread_getaffinity_np(pthread_self(), sizeof all, &all), 0);
    CPU_ZERO(&one);
    EXPECT(pthread_setaffinity_np(pthread_self(), sizeof one, &one), EINVAL);
    CPU_SET(sched_getcpu(), &one);
    EXPECT(pthread_setaffinity_np(pthread_self(), sizeof one, &one), 0);
    EXPECT(finish(start(affinity_count, NULL)), 1);
    EXPECT(sched_setaffinity(0, sizeof all, &all), 0);
    EXPECT(affinity_count(NULL), CPU_COUNT(&all));
}

static void wait_for_ever(void)
{
    pause();
}

static void other_processes_have_policies(void)
{
    pid_t child = child_start(wait_for_ever);
    struct sched_param param = {7};

    EXPECT(sched_getparam(child, &param), 0);
    EXPECT(param.sched_priority, 0);
    EXPECT(sched_setscheduler(child, SCHED_OTHER, &param), 0);
    EXPECT(sched_getscheduler(child), SCHED_OTHER);
    EXPECT_ERRNO(sched_setparam(child, &(struct sched_param){1}), EINVAL);
    kill(child, SIGKILL);
    child_finish(child);
    EXPECT_ERRNO(sched_getscheduler(child), ESRCH);
}

static void *array_fill(void *unused)
{
    volatile char array[4 << 20];

    for (size_t i = sizeof array; i > 0; i -= 4096)
        array[i - 1] = 1;
    return unused;
}

static void a_thread_has_a_large_stack(void)
{
    finish(start(array_fill, NULL));
}

static void settings_are_read_back(void)
{
    struct rlimit limit = {0, 0};
    char name[16];

    EXPECT(setrlimit(RLIMIT_CORE, &limit), 0);
    EXPECT_ERRNO(setrlimit(RLIMIT_CORE, &(struct rlimit){2, 1}), EINVAL);
    limit.rlim_max = 1;
    EXPECT(getrlimit(RLIMIT_CORE, &limit), 0);
    EXPECT(limit.rlim_max, 0);
    EXPECT(setpriority(PRIO_PROCESS, 0, 99), 0);
    EXPECT(nice(0), 19);
    EXPECT(prctl(PR_SET_NAME, "a name that is too long"), 0);
    EXPECT(pthread_getname_np(pthread_self(), name, sizeof name), 0);
    EXPECT(strcmp(name, "a name that is "), 0);
}

static void the_break_moves(void)
{
    char *block = sbrk(10000);

    memset(block, 1, 10000);
    CHECK(sbrk(0) == block + 10000);
    EXPECT(brk(block), 0);
    CHECK(sbrk(0) == block);
}

static void each_size_of_random_state_has_its_sequence(void)
{
    static const int32_t tenth[] = {1535244752, 2122042033, 1453280, 53523743, 1993052319};

    for (size_t i = 0, room = 16; i < COUNT(tenth); i++, room *= 2) {
        struct random_data data = {0};
        int32_t state[64], value = 0;
        EXPECT(initstate_r(42, (char *)state, room, &data), 0);
        for (int draw = 0; draw < 10; draw++)
            random_r(&data, &value);
        EXPECT(value, tenth[i]);
    }
}

static void assembly_and_intrinsics_run(void)
{
    unsigned long long before = __builtin_ia32_rdtsc();
    int value = 5, added = 2;
    unsigned char has_swapped;

    __asm__ volatile("lock; cmpxchgl %2, %1; sete %0" : "=q"(has_swapped), "+m"(value) : "r"(6), "a"(5) : "memory");
    __asm__ volatile("lock; xaddl %0, %1" : "+r"(added), "+m"(value));
    _mm_pause();
    _mm_mfence();
    CHECK(has_swapped && added == 6 && value == 8 && __builtin_ia32_rdtsc() != before);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(futex_waits_and_wakes),
        CASE(select_and_poll_sleep),
        CASE(affinity_is_remembered_and_inherited),
        CASE(other_processes_have_policies),
        CASE(a_thread_has_a_large_stack),
        CASE(timers_start_threads_and_send_signals),
        CASE(the_break_moves),
        CASE(each_size_of_random_state_has_its_sequence),
        CASE(assembly_and_intrinsics_run),
        CASE(settings_are_read_back),
    };

    return cases_run(cases, COUNT(cases), argc, argv);
}
