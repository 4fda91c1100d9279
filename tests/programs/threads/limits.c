/* The edges that only Latchkey has: full memory, forged signal frames, and what exec keeps. Needs a small machine. */
#include "../cases.h"

#include <sys/time.h>

#include "../../../lib/abi/signal.h"

enum { FLAG_INTERRUPTS = 0x200, FLAGS_PRIVILEGED = 0x1A7000 }; /* IOPL, nested task, virtual 8086 and its interrupts */

static char *program;
static sem_t gate;

static void *wait_at_gate(void *unused)
{
    sem_wait(&gate);
    return unused;
}

static void too_many_threads(void)
{
    static pthread_t threads[20000];
    size_t count = 0;
    int error;

    while ((error = pthread_create(&threads[count], NULL, wait_at_gate, NULL)) == 0)
        CHECK(++count < COUNT(threads));
    EXPECT(error, EAGAIN);
    CHECK(count >= 500);
    for (size_t i = 0; i < count; i++)
        sem_post(&gate);
    for (size_t i = 0; i < count; i++)
        finish(threads[i]);
}

static void handle(int signal, void (*handler)(int, siginfo_t *, void *))
{
    EXPECT(sigaction(signal, &(struct sigaction){.sa_sigaction = handler, .sa_flags = SA_SIGINFO}, NULL), 0);
}

static void forge_privileges(int signal, siginfo_t *info, void *context)
{
    struct signal_frame *frame = context;

    (void)signal;
    (void)info;
    frame->eflags = (frame->eflags | FLAGS_PRIVILEGED) & ~FLAG_INTERRUPTS;
    frame->mask = ~(signal_set)0;
}

static void forge_kernel_address(int signal, siginfo_t *info, void *context)
{
    (void)signal;
    (void)info;
    ((struct signal_frame *)context)->eip = 0x100000;
}

static void return_into_kernel(void)
{
    handle(SIGUSR1, forge_kernel_address);
    raise(SIGUSR1);
}

static void handle_on_missing_stack(void)
{
    char *gone = pages_map(SIGSTKSZ, MAP_PRIVATE);

    munmap(gone, SIGSTKSZ);
    EXPECT(sigaltstack(&(stack_t){.ss_sp = gone, .ss_size = SIGSTKSZ}, NULL), 0);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = exit, .sa_flags = SA_ONSTACK}, NULL);
    raise(SIGUSR1);
}

static void try_for_privileges(void)
{
    handle(SIGUSR1, forge_privileges);
    raise(SIGUSR1);
    EXPECT(__builtin_ia32_readeflags_u32() & (FLAGS_PRIVILEGED | FLAG_INTERRUPTS), FLAG_INTERRUPTS);
    raise(SIGKILL);
}

static void forged_frames(void)
{
    EXPECT(child_finish(child_start(try_for_privileges)), -SIGKILL);
    EXPECT(child_finish(child_start(return_into_kernel)), -SIGSEGV);
    EXPECT(child_finish(child_start(handle_on_missing_stack)), -SIGSEGV);
}

static void set_up_and_exec(void)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, NULL);
    signal(SIGUSR1, exit);
    signal(SIGUSR2, SIG_IGN);
    raise(SIGUSR1);
    alarm(1000);
    execl(program, program, "after exec", (char *)NULL);
}

static int check_after_exec(void)
{
    sigset_t set;

    sigpending(&set);
    CHECK(sigismember(&set, SIGUSR1));
    EXPECT(signal(SIGUSR1, SIG_DFL), SIG_DFL);
    EXPECT(signal(SIGUSR2, SIG_DFL), SIG_IGN);
    CHECK(alarm(0) > 0);
    return 9;
}

static void across_exec(void)
{
    EXPECT(child_finish(child_start(set_up_and_exec)), 9);
}

static atomic_int ticks;

static void tick(int signal)
{
    (void)signal;
    ticks++;
}

static void fastest_timer(void)
{
    signal(SIGALRM, tick);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1}, {0, 1}}, NULL);
    while (ticks < 10)
        continue;
    alarm(0);
    EXPECT_ERRNO(setitimer(ITIMER_REAL + 1, &(struct itimerval){{0, 1}, {0, 1}}, NULL), EINVAL);
    EXPECT_ERRNO(raise(SIGSTOP), EINVAL);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(forged_frames),
        CASE(across_exec),
        CASE(fastest_timer),
        CASE(too_many_threads),
    };

    program = argv[0];
    if (argc > 1 && strcmp(argv[1], "after exec") == 0)
        return check_after_exec();
    return cases_run(cases, COUNT(cases), argc, argv);
}
