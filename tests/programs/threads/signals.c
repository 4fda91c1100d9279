/* Signals: handlers, masks, waiting, interrupted calls, faults, and what fork passes on. */
#include "../cases.h"

#include <setjmp.h>
#include <sys/time.h>

static atomic_int caught;
static siginfo_t last_info;
static sigset_t mask_in_handler;
static pthread_t catcher;

static void record(int signal, siginfo_t *info, void *context)
{
    (void)context;
    EXPECT(info->si_signo, signal);
    last_info = *info;
    catcher = pthread_self();
    pthread_sigmask(SIG_BLOCK, NULL, &mask_in_handler);
    caught++;
}

static sigset_t set_of(int signal)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, signal);
    return set;
}

static void handle(int signal, void (*handler)(int, siginfo_t *, void *), unsigned flags)
{
    struct sigaction action = {.sa_sigaction = handler, .sa_mask = set_of(SIGHUP), .sa_flags = (int)flags | SA_SIGINFO};

    EXPECT(sigaction(signal, &action, NULL), 0);
    caught = 0;
}

static void mask_change(int how, int signal)
{
    sigset_t set = set_of(signal);

    EXPECT(pthread_sigmask(how, &set, NULL), 0);
}

static bool is_pending(int signal)
{
    sigset_t set;

    sigpending(&set);
    return sigismember(&set, signal);
}

static void ticks_set(long microseconds)
{
    EXPECT(setitimer(ITIMER_REAL, &(struct itimerval){{0, microseconds}, {0, microseconds}}, NULL), 0);
}

static void bad_arguments(void)
{
    sigset_t set = set_of(SIGKILL);

    EXPECT(signal(SIGKILL, SIG_IGN), SIG_ERR);
    EXPECT(signal(SIGSTOP, SIG_IGN), SIG_ERR);
    EXPECT_ERRNO(sigaction(0, NULL, NULL), EINVAL);
    EXPECT_ERRNO(sigaddset(&set, NSIG), EINVAL);
    EXPECT_ERRNO(kill(getpid(), 999), EINVAL);
    EXPECT_ERRNO(kill(0x3FFFFFFF, 0), ESRCH);
    EXPECT(kill(getpid(), 0), 0);
    EXPECT(pthread_kill(pthread_self(), -1), EINVAL);
    EXPECT(pthread_sigmask(77, &set, NULL), EINVAL);
    sigprocmask(SIG_BLOCK, &set, NULL);
    sigprocmask(SIG_BLOCK, NULL, &set);
    CHECK(!sigismember(&set, SIGKILL));
}

static void handlers(void)
{
    handle(SIGUSR1, record, 0);
    EXPECT(kill(getpid(), SIGUSR1), 0);
    CHECK(caught == 1 && last_info.si_code == SI_USER && last_info.si_pid == getpid());
    CHECK(sigismember(&mask_in_handler, SIGUSR1) && sigismember(&mask_in_handler, SIGHUP));
    EXPECT(sigqueue(getpid(), SIGUSR1, (union sigval){.sival_int = 77}), 0);
    CHECK(caught == 2 && last_info.si_code == SI_QUEUE && last_info.si_value.sival_int == 77);
    handle(SIGUSR1, record, SA_NODEFER | SA_RESETHAND);
    EXPECT(raise(SIGUSR1), 0);
    CHECK(caught == 1 && !sigismember(&mask_in_handler, SIGUSR1));
    EXPECT(signal(SIGUSR1, SIG_IGN), SIG_DFL);
    EXPECT(raise(SIGUSR1), 0);
    EXPECT(raise(SIGCHLD), 0);
}

static void blocking(void)
{
    sigset_t none, set = set_of(SIGUSR1);
    int number;

    handle(SIGUSR1, record, 0);
    mask_change(SIG_BLOCK, SIGUSR1);
    raise(SIGUSR1);
    raise(SIGUSR1);
    CHECK(caught == 0 && is_pending(SIGUSR1));
    sigemptyset(&none);
    EXPECT_ERRNO(sigsuspend(&none), EINTR);
    kill(getpid(), SIGUSR1);
    EXPECT(caught, 1);
    EXPECT(sigwait(&set, &number), 0);
    EXPECT(number, SIGUSR1);
    EXPECT_ERRNO(sigtimedwait(&set, NULL, &(struct timespec){0, 1000000}), EAGAIN);
    raise(SIGUSR1);
    signal(SIGUSR1, SIG_IGN);
    CHECK(!is_pending(SIGUSR1));
    handle(SIGUSR1, record, 0);
    raise(SIGUSR1);
    mask_change(SIG_UNBLOCK, SIGUSR1);
    EXPECT(caught, 1);
}

static void *accept_then_catch(void *unused)
{
    sigset_t none, set = set_of(SIGUSR1);
    siginfo_t info;

    EXPECT(sigwaitinfo(&set, &info), SIGUSR1);
    EXPECT(info.si_pid, getpid());
    sigemptyset(&none);
    sigsuspend(&none);
    return unused;
}

static void choice_of_thread(void)
{
    handle(SIGUSR2, record, 0);
    mask_change(SIG_BLOCK, SIGUSR1);
    mask_change(SIG_BLOCK, SIGUSR2);
    for (int round = 0; round < 40; round++) {
        pthread_t thread = start(accept_then_catch, NULL);
        if (round % 4 < 2)
            usleep(200);
        for (int signal = SIGUSR1; signal <= SIGUSR2; signal += SIGUSR2 - SIGUSR1)
            EXPECT(round % 2 ? pthread_kill(thread, signal) : kill(getpid(), signal), 0);
        finish(thread);
        CHECK(caught == round + 1 && pthread_equal(catcher, thread));
    }
    mask_change(SIG_UNBLOCK, SIGUSR1);
    mask_change(SIG_UNBLOCK, SIGUSR2);
}

static sem_t semaphore;

static void post_on_third(int signal, siginfo_t *info, void *context)
{
    record(signal, info, context);
    if (caught == 3)
        sem_post(&semaphore);
}

static void interrupted_calls(void)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    struct timespec left;

    sem_init(&semaphore, 0, 0);
    handle(SIGALRM, record, 0);
    EXPECT(alarm(100), 0);
    CHECK(alarm(0) > 50);
    ticks_set(1000);
    EXPECT_ERRNO(pause(), EINTR);
    EXPECT_ERRNO(sem_wait(&semaphore), EINTR);

    struct timespec when = time_after(CLOCK_REALTIME, 10000);
    pthread_mutex_lock(&mutex);
    EXPECT(pthread_mutex_timedlock(&mutex, &when), ETIMEDOUT);
    when = time_after(CLOCK_REALTIME, 10000);
    EXPECT(pthread_cond_timedwait(&condition, &mutex, &when), ETIMEDOUT);

    ticks_set(0);
    handle(SIGALRM, post_on_third, SA_RESTART);
    ticks_set(1000);
    EXPECT(sem_wait(&semaphore), 0);
    EXPECT_ERRNO(nanosleep(&(struct timespec){1000, 0}, &left), EINTR);
    CHECK(left.tv_sec > 500);
    ticks_set(0);
}

static int pipe_ends[2];

static void write_on_third(int signal, siginfo_t *info, void *context)
{
    record(signal, info, context);
    if (caught == 3)
        EXPECT(write(pipe_ends[1], "x", 1), 1);
}

static void pipes(void)
{
    char byte;

    EXPECT(pipe(pipe_ends), 0);
    handle(SIGALRM, record, 0);
    ticks_set(1000);
    EXPECT_ERRNO(read(pipe_ends[0], &byte, 1), EINTR);
    ticks_set(0);
    handle(SIGALRM, write_on_third, SA_RESTART);
    ticks_set(1000);
    EXPECT(read(pipe_ends[0], &byte, 1), 1);
    ticks_set(0);
    handle(SIGPIPE, record, 0);
    close(pipe_ends[0]);
    EXPECT_ERRNO(write(pipe_ends[1], "x", 1), EPIPE);
    EXPECT(caught, 1);
}

static void spoil_fpu(int signal, siginfo_t *info, void *context)
{
    volatile long double extended = 1e300L;
    volatile double plain = 1e-300;

    extended = extended * extended / 3 + plain * plain / 7;
    record(signal, info, context);
}

/* The sums stay in registers, where a handler that is not fenced off would spoil them. */
__attribute__((optimize("O2"))) static void registers_survive(void)
{
    long double extended = 0;
    double plain = 0;
    long long count = 0;

    handle(SIGALRM, spoil_fpu, 0);
    ticks_set(1000);
    for (; atomic_load_explicit(&caught, memory_order_relaxed) < 20; count++) {
        extended += 1;
        plain += 2;
    }
    ticks_set(0);
    CHECK(extended == (long double)count && plain == 2 * (double)count);
}

static sigjmp_buf escape;
static char *page;

static void jump_out(int signal, siginfo_t *info, void *context)
{
    record(signal, info, context);
    siglongjmp(escape, 1);
}

static void make_writable(int signal, siginfo_t *info, void *context)
{
    record(signal, info, context);
    mprotect(page, 4096, PROT_READ | PROT_WRITE);
}

static int recurse(int depth)
{
    volatile char room[500] = {(char)depth};

    return depth < 0 ? 0 : recurse(depth + 1) + room[0];
}

static void *overflow_stack(void *unused)
{
    static char spare[1 << 16];

    EXPECT(sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL), 0);
    if (sigsetjmp(escape, 1) == 0)
        recurse(0);
    return unused;
}

static void faults(void)
{
    volatile int zero = 0, seven = 7;

    page = pages_map(4096, MAP_PRIVATE);
    mprotect(page, 4096, PROT_READ);
    handle(SIGSEGV, make_writable, 0);
    *(volatile char *)&page[5] = 9;
    CHECK(caught == 1 && page[5] == 9 && last_info.si_addr == &page[5]);
    handle(SIGFPE, jump_out, 0);
    for (volatile int round = 0; round < 2; round++)
        if (sigsetjmp(escape, 1) == 0)
            zero = seven / zero;
    EXPECT(caught, 2);
    handle(SIGSEGV, jump_out, SA_ONSTACK);
    finish(start(overflow_stack, NULL));
    EXPECT(caught, 1);
}

static void crash_while_blocked(void)
{
    handle(SIGSEGV, record, 0);
    mask_change(SIG_BLOCK, SIGSEGV);
    munmap(page, 4096);
    *(volatile char *)page = 1;
}

static void abort_past_handler(void)
{
    handle(SIGABRT, record, 0);
    abort();
}

static void await_alarm(void)
{
    signal(SIGALRM, SIG_DFL);
    ticks_set(1000);
    sem_wait(&semaphore);
}

static void spin_for_ever(void)
{
    for (volatile unsigned spins = 0;; spins++)
        continue;
}

static void fatal_signals(void)
{
    page = pages_map(4096, MAP_PRIVATE);
    sem_init(&semaphore, 0, 0);
    EXPECT(child_finish(child_start(crash_while_blocked)), -SIGSEGV);
    EXPECT(child_finish(child_start(abort_past_handler)), -SIGABRT);
    EXPECT(child_finish(child_start(await_alarm)), -SIGALRM);
    pid_t child = child_start(spin_for_ever);
    kill(child, SIGTERM);
    EXPECT(child_finish(child), -SIGTERM);
}

static void check_inheritance(void)
{
    CHECK(!is_pending(SIGUSR1));
    EXPECT(alarm(0), 0);
    raise(SIGUSR1);
    EXPECT(caught, 0);
    mask_change(SIG_UNBLOCK, SIGUSR1);
    EXPECT(caught, 1);
    _exit(5);
}

static void children(void)
{
    sigset_t set = set_of(SIGCHLD);
    siginfo_t info;

    handle(SIGUSR1, record, 0);
    mask_change(SIG_BLOCK, SIGUSR1);
    mask_change(SIG_BLOCK, SIGCHLD);
    raise(SIGUSR1);
    alarm(1000);
    pid_t child = child_start(check_inheritance);
    EXPECT(sigwaitinfo(&set, &info), SIGCHLD);
    CHECK(info.si_pid == child && info.si_code == CLD_EXITED && info.si_status == 5);
    EXPECT(child_finish(child), 5);
    alarm(0);
    mask_change(SIG_UNBLOCK, SIGCHLD);

    signal(SIGCHLD, SIG_IGN);
    child_start(check_inheritance);
    EXPECT_ERRNO(wait(NULL), ECHILD);
    signal(SIGCHLD, SIG_DFL);
    mask_change(SIG_UNBLOCK, SIGUSR1);
}

static char fork_trail[8];

#define FORK_HANDLER(name, letter)                                                                                     \
    static void name(void)                                                                                             \
    {                                                                                                                  \
        strcat(fork_trail, letter);                                                                                    \
    }
FORK_HANDLER(prepare_first, "a")
FORK_HANDLER(prepare_second, "b")
FORK_HANDLER(in_parent, "p")
FORK_HANDLER(in_child, "c")

static void *wait_for_unit(void *unused)
{
    sem_wait(&semaphore);
    return unused;
}

static void use_threads_in_child(void)
{
    EXPECT(strcmp(fork_trail, "bac"), 0);
    sem_init(&semaphore, 0, 1);
    finish(start(wait_for_unit, NULL));
    pthread_exit(NULL);
}

static void fork_among_threads(void)
{
    sem_init(&semaphore, 0, 0);
    pthread_t thread = start(wait_for_unit, NULL);
    pthread_atfork(prepare_first, in_parent, NULL);
    pthread_atfork(prepare_second, NULL, in_child);
    EXPECT(child_finish(child_start(use_threads_in_child)), 0);
    EXPECT(strcmp(fork_trail, "bap"), 0);
    sem_post(&semaphore);
    finish(thread);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(bad_arguments),     CASE(handlers),           CASE(blocking), CASE(choice_of_thread),
        CASE(interrupted_calls), CASE(registers_survive),  CASE(faults),   CASE(fatal_signals),
        CASE(children),          CASE(fork_among_threads), CASE(pipes),
    };

    return cases_run(cases, COUNT(cases), argc, argv);
}
