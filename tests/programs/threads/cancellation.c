/* Cancellation: at each cancellation point, nowhere else, and with the cleanup handlers run in order. */
#include "../cases.h"

static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t ready, never;
static char trail[8];

static void trail_add(void *letter)
{
    trail[strlen(trail)] = *(const char *)letter;
}

static void trail_check(const char *wanted)
{
    EXPECT(strcmp(trail, wanted), 0);
    memset(trail, 0, sizeof trail);
}

static void unlock(void *unused)
{
    (void)unused;
    EXPECT(pthread_mutex_unlock(&mutex), 0);
}

enum point { SLEEP, PAUSE, SEMAPHORE, TIMED_SEMAPHORE, CONDITION, JOIN, SIGWAIT, READ, GETC, WAITPID, POINTS };

static pthread_t first_thread;
static pid_t idle_child;
static int pipe_ends[2];
static FILE *pipe_stream;

static void *block_at(void *point)
{
    struct timespec far = time_after(CLOCK_REALTIME, 1000000000);
    sigset_t set;
    int signal;

    sigemptyset(&set);
    sigaddset(&set, SIGUSR2);
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(unlock, NULL);
    sem_post(&ready);
    switch ((enum point)(intptr_t)point) {
    case SLEEP:
        sleep(1000);
        break;
    case PAUSE:
        pause();
        break;
    case SEMAPHORE:
        sem_wait(&never);
        break;
    case TIMED_SEMAPHORE:
        sem_timedwait(&never, &far);
        break;
    case CONDITION:
        pthread_cond_wait(&condition, &mutex);
        break;
    case JOIN:
        pthread_join(first_thread, NULL);
        break;
    case SIGWAIT:
        sigwait(&set, &signal);
        break;
    case READ:
        EXPECT(read(pipe_ends[0], &signal, 1), 0);
        break;
    case GETC:
        getc(pipe_stream);
        break;
    default:
        waitpid(idle_child, NULL, 0);
    }
    pthread_cleanup_pop(true);
    return NULL;
}

static void idle(void)
{
    pause();
}

static void *wait_for_ever(void *unused)
{
    sem_wait(&never);
    return unused;
}

static void at_every_point(void)
{
    EXPECT(pipe(pipe_ends), 0);
    pipe_stream = fdopen(pipe_ends[0], "r");
    idle_child = child_start(idle);
    first_thread = start(wait_for_ever, NULL);
    /* The request comes before, during and after the target's way into its sleep. */
    for (int round = 0; round < 20; round++) {
        for (intptr_t point = 0; point < POINTS; point++) {
            pthread_t thread = start(block_at, (void *)point);
            if (round % 4 > 0)
                sem_wait(&ready);
            if (round % 4 > 2)
                usleep(100);
            EXPECT(pthread_cancel(thread), 0);
            EXPECT(finish(thread), PTHREAD_CANCELED);
            sem_trywait(&ready);
        }
    }
    pthread_cancel(first_thread);
    EXPECT(finish(first_thread), PTHREAD_CANCELED);
    kill(idle_child, SIGKILL);
    EXPECT(child_finish(idle_child), -SIGKILL);
}

static void *put_it_off(void *unused)
{
    pthread_key_t key;
    int earlier;

    pthread_key_create(&key, trail_add);
    pthread_setspecific(key, "e");
    pthread_cleanup_push(trail_add, "d");
    pthread_cleanup_push(trail_add, "c");
    sem_post(&ready);
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    trail_add("a");
    EXPECT(pthread_setcancelstate(7, NULL), EINVAL);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &earlier);
    EXPECT(usleep(1000), 0);
    pthread_testcancel();
    pthread_setcancelstate(earlier, NULL);
    trail_add("b");
    pthread_testcancel();
    pthread_cleanup_pop(false);
    pthread_cleanup_pop(false);
    return unused;
}

static void only_where_allowed(void)
{
    pthread_mutex_lock(&mutex);
    pthread_t thread = start(put_it_off, NULL);
    sem_wait(&ready);
    pthread_cancel(thread);
    pthread_mutex_unlock(&mutex);
    EXPECT(finish(thread), PTHREAD_CANCELED);
    trail_check("abcde");
}

static void *never_stop(void *on_mutex)
{
    pthread_cleanup_push(trail_add, "a");
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    sem_post(&ready);
    if (on_mutex != NULL)
        pthread_mutex_lock(on_mutex);
    for (volatile unsigned spins = 0;; spins++)
        continue;
    pthread_cleanup_pop(false);
}

static void asynchronously(void)
{
    pthread_mutex_lock(&mutex);
    for (int on_mutex = 0; on_mutex < 2; on_mutex++) {
        pthread_t thread = start(never_stop, on_mutex ? &mutex : NULL);
        sem_wait(&ready);
        pthread_cancel(thread);
        EXPECT(finish(thread), PTHREAD_CANCELED);
        trail_check("a");
    }
    pthread_mutex_unlock(&mutex);
}

static void cancel_first_caller(void)
{
    trail_add("a");
    if (strlen(trail) == 1) {
        pthread_cancel(pthread_self());
        pthread_testcancel();
    }
}

static void *call_once_routine(void *unused)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, cancel_first_caller);
    return unused;
}

static void inside_once(void)
{
    team_run(4, call_once_routine);
    trail_check("aa");
}

static void *print_for_ever(void *unused)
{
    pthread_cancel(pthread_self());
    for (;;)
        fputc('.', stderr);
    return unused;
}

static void inside_stdio(void)
{
    EXPECT(finish(start(print_for_ever, NULL)), PTHREAD_CANCELED);
    EXPECT(ftrylockfile(stderr), 0);
    funlockfile(stderr);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(at_every_point), CASE(only_where_allowed), CASE(asynchronously), CASE(inside_once), CASE(inside_stdio),
    };

    sem_init(&ready, 0, 0);
    sem_init(&never, 0, 0);
    return cases_run(cases, COUNT(cases), argc, argv);
}
