/* Whether costs stay flat: times a wakeup, a timeout and a thread's life while a crowd of other threads sleeps.
 *
 *   crowdbench CROWD
 */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 20000, STACK_BYTES = 16 * 1024, FAR_SECONDS = 1000 };

static sem_t arrived, ping, pong;
static pthread_attr_t small_stack;
static struct timespec far;

static double now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static pthread_t start(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    int error = pthread_create(&thread, &small_stack, body, argument);
    assert(error == 0);
    return thread;
}

/* Each is in a wait queue and has a deadline, and the deadlines are spread out. */
static void *bystander(void *unused)
{
    (void)unused;
    sem_t never;
    struct timespec deadline;
    sem_init(&never, 0, 0);
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += FAR_SECONDS;
    sem_post(&arrived);
    sem_timedwait(&never, &deadline);
    return NULL;
}

static void *partner(void *deadline)
{
    for (int i = 0; i < ROUNDS; i++) {
        deadline != NULL ? sem_timedwait(&ping, deadline) : sem_wait(&ping);
        sem_post(&pong);
    }
    return NULL;
}

static void rally(const char *name, struct timespec *deadline)
{
    double began = now_ns();
    pthread_t thread = start(partner, deadline);
    for (int i = 0; i < ROUNDS; i++) {
        sem_post(&ping);
        deadline != NULL ? sem_timedwait(&pong, deadline) : sem_wait(&pong);
    }
    pthread_join(thread, NULL);
    printf("bench %s %.1f\n", name, (now_ns() - began) / (2 * ROUNDS));
}

static void *nothing(void *unused)
{
    return unused;
}

int main(int argc, char **argv)
{
    long crowd = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    pthread_attr_init(&small_stack);
    pthread_attr_setstacksize(&small_stack, STACK_BYTES);
    sem_init(&arrived, 0, 0);
    sem_init(&ping, 0, 0);
    sem_init(&pong, 0, 0);
    far.tv_sec = time(NULL) + FAR_SECONDS;
    for (long i = 0; i < crowd; i++) {
        start(bystander, NULL);
        sem_wait(&arrived);
    }

    rally("wakeup", NULL);
    rally("wakeup_with_timeout", &far);
    double began = now_ns();
    for (int i = 0; i < ROUNDS; i++)
        pthread_join(start(nothing, NULL), NULL);
    printf("bench create_join %.1f\n", (now_ns() - began) / ROUNDS);
    return 0;
}
