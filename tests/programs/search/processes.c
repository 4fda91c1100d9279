/* Signals, cancellation, pipes, file locks and shared memory, in one process and across fork. */
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "cases.h"

struct shared {
    sem_t semaphore;
    int count;
} * shared;

/* Runs the function in this process and in a child, and checks that both increments arrived. */
static void in_both(void (*increment)(void))
{
    shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(&shared->semaphore, 1, 1);

    pid_t child = fork();
    data++; /* each process has its own */
    increment();
    if (child == 0)
        exit(0);
    waitpid(child, NULL, 0);
    assert(shared->count == 2);
}

static void increment_bare(void)
{
    shared->count++;
}

static void increment_under_semaphore(void)
{
    sem_wait(&shared->semaphore);
    shared->count++;
    sem_post(&shared->semaphore);
}

static void increment_under_flock(void)
{
    int file = open("lock", O_CREAT | O_RDWR, 0600);

    flock(file, LOCK_EX);
    shared->count++;
    close(file);
}

CASE(fork_lost_update)
{
    in_both(increment_bare);
}

CASE(fork_semaphore)
{
    in_both(increment_under_semaphore);
}

CASE(fork_flock)
{
    in_both(increment_under_flock);
}

CASE(flock_order)
{
    pid_t child = fork();

    flock(open(child ? "a" : "b", O_CREAT | O_RDWR, 0600), LOCK_EX);
    flock(open(child ? "b" : "a", O_CREAT | O_RDWR, 0600), LOCK_EX);
}

CASE(files_start_afresh)
{
    assert(open("once", O_CREAT | O_EXCL | O_RDWR, 0600) >= 0);
    assert(sem_open("/once", O_CREAT | O_EXCL, 0600, 1) != SEM_FAILED);
}

CASE(child_fails)
{
    if (fork() == 0)
        assert(data == 1);
    wait(NULL);
}

int ends[2];

THREAD(pipe_send)
{
    data = 1;
    assert(write(ends[1], "x", 1) == 1);
    return NULL;
}

THREAD(pipe_receive)
{
    char byte;

    assert(read(ends[0], &byte, 1) == 1 && data == 1);
    return NULL;
}

CASE(pipe_orders)
{
    assert(pipe(ends) == 0);
    TOGETHER(pipe_receive, pipe_send);
}

volatile sig_atomic_t was_signalled;

static void signal_note(int signal)
{
    was_signalled = signal;
}

THREAD(test_then_pause)
{
    if (!was_signalled)
        pause();
    return NULL;
}

CASE(signal_before_pause)
{
    pthread_t thread;

    signal(SIGUSR1, signal_note);
    pthread_create(&thread, NULL, test_then_pause, NULL);
    pthread_kill(thread, SIGUSR1);
    pthread_join(thread, NULL);
}

sem_t semaphore;

THREAD(ignore_eintr)
{
    assert(sem_wait(&semaphore) == 0);
    return NULL;
}

CASE(interrupted_wait)
{
    pthread_t thread;

    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = signal_note}, NULL);
    sem_init(&semaphore, 0, 0);
    pthread_create(&thread, NULL, ignore_eintr, NULL);
    pthread_kill(thread, SIGUSR1);
    sem_post(&semaphore);
    pthread_join(thread, NULL);
}

CASE(alarm_ends_wait)
{
    sigset_t only_alarm, none;

    sigemptyset(&none);
    sigemptyset(&only_alarm);
    sigaddset(&only_alarm, SIGALRM);
    sigprocmask(SIG_BLOCK, &only_alarm, NULL);
    signal(SIGALRM, signal_note);
    alarm(3600);
    sigsuspend(&none);
    assert(was_signalled == SIGALRM);
}

CASE(awaits_ctrl_c)
{
    signal(SIGINT, signal_note);
    pause();
}

CASE(alarm_before_pause)
{
    signal(SIGALRM, signal_note);
    alarm(1);
    pause();
}

static void mutex_give_up(void *unused)
{
    (void)unused;
    data++;
    pthread_mutex_unlock(&mutex);
}

THREAD(wait_with_cleanup)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(mutex_give_up, NULL);
    while (!flag)
        pthread_cond_wait(&condition, &mutex);
    pthread_cleanup_pop(1);
    return NULL;
}

THREAD(wait_without_cleanup)
{
    LOCKED(mutex, while (!flag) pthread_cond_wait(&condition, &mutex));
    return NULL;
}

static void cancel_and_lock(routine *waiter)
{
    pthread_t thread;

    pthread_create(&thread, NULL, waiter, NULL);
    pthread_cancel(thread);
    LOCKED(mutex, data++);
    pthread_join(thread, NULL);
}

CASE(cancel_cleans_up)
{
    cancel_and_lock(wait_with_cleanup);
}

CASE(cancel_keeps_lock)
{
    cancel_and_lock(wait_without_cleanup);
}

CASE(runs_another_program)
{
    execl("other", "other", NULL);
}
