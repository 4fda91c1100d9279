/* Process-shared pthread objects, shared memory objects and named semaphores, as a transcript. */
#include "transcript.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>

enum { PROCESSES = 3, ROUNDS = 100 };

struct shared {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    pthread_rwlock_t rwlock;
    pthread_barrier_t barrier;
    pthread_spinlock_t spinlock;
    sem_t semaphore;
    int turn, counts[5];
    _Atomic int serials, errors;
};

static char name[64];

/* Loses updates unless the caller excludes the others. */
static void increment(int *count)
{
    int seen = *count;
    sched_yield();
    *count = seen + 1;
}

static void objects_init(struct shared *shared)
{
    pthread_mutexattr_t mutex;
    pthread_condattr_t condition;
    pthread_rwlockattr_t rwlock;
    pthread_barrierattr_t barrier;
    SHOW(pthread_mutexattr_init(&mutex) + pthread_mutexattr_setpshared(&mutex, PTHREAD_PROCESS_SHARED));
    SHOW(pthread_condattr_init(&condition) + pthread_condattr_setpshared(&condition, PTHREAD_PROCESS_SHARED));
    SHOW(pthread_rwlockattr_init(&rwlock) + pthread_rwlockattr_setpshared(&rwlock, PTHREAD_PROCESS_SHARED));
    SHOW(pthread_barrierattr_init(&barrier) + pthread_barrierattr_setpshared(&barrier, PTHREAD_PROCESS_SHARED));
    pthread_mutex_init(&shared->mutex, &mutex);
    pthread_cond_init(&shared->condition, &condition);
    pthread_rwlock_init(&shared->rwlock, &rwlock);
    pthread_barrier_init(&shared->barrier, &barrier, PROCESSES);
    pthread_spin_init(&shared->spinlock, PTHREAD_PROCESS_SHARED);
    sem_init(&shared->semaphore, 1, 1);
}

static void objects_use(struct shared *shared, int self)
{
    sem_t *named = sem_open(name, O_CREAT, 0600, 1);
    for (int round = 0; round < ROUNDS; round++) {
        pthread_mutex_lock(&shared->mutex);
        while (shared->turn % PROCESSES != self)
            pthread_cond_wait(&shared->condition, &shared->mutex);
        increment(&shared->turn);
        pthread_cond_broadcast(&shared->condition);
        pthread_mutex_unlock(&shared->mutex);
        shared->serials += pthread_barrier_wait(&shared->barrier) != 0;
        shared->errors += shared->turn < (round + 1) * PROCESSES;

        pthread_rwlock_wrlock(&shared->rwlock);
        increment(&shared->counts[0]);
        increment(&shared->counts[1]);
        pthread_rwlock_unlock(&shared->rwlock);
        pthread_rwlock_rdlock(&shared->rwlock);
        shared->errors += shared->counts[0] != shared->counts[1];
        pthread_rwlock_unlock(&shared->rwlock);
        pthread_spin_lock(&shared->spinlock);
        shared->counts[2]++;
        pthread_spin_unlock(&shared->spinlock);
        sem_wait(&shared->semaphore);
        increment(&shared->counts[3]);
        sem_post(&shared->semaphore);
        sem_wait(named);
        increment(&shared->counts[4]);
        sem_post(named);
    }
}

static struct shared *shared_map(int descriptor)
{
    return mmap(NULL, sizeof(struct shared), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
}

/* Each process maps the memory at an address of its own. */
static void objects(void)
{
    SHOW(shm_open(name, O_RDWR, 0));
    int descriptor = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
    SHOW(shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600));
    SHOW(fcntl(descriptor, F_GETFD));
    SHOW(ftruncate(descriptor, sizeof(struct shared)));
    struct shared *shared = shared_map(descriptor);
    objects_init(shared);
    for (int i = 0; i < PROCESSES; i++) {
        struct shared *own = shared_map(shm_open(name, O_RDWR, 0));
        CHILD(objects_use(own, i));
    }
    while (wait(NULL) > 0)
        ;
    for (int i = 0; i < 5; i++)
        SHOW(shared->counts[i]);
    SHOW(shared->serials);
    SHOW(shared->errors);
    SHOW(shm_unlink(name) + sem_unlink(name));
    SHOW(shm_unlink(name));
}

static int value_of(sem_t *semaphore)
{
    int value = -2;
    sem_getvalue(semaphore, &value);
    return value;
}

#define OPENS(...) (sem_open(__VA_ARGS__) == SEM_FAILED ? -1 : 0)

static void named_semaphores(void)
{
    char long_name[PATH_MAX + 1] = {0};
    memset(long_name, 'n', PATH_MAX);
    SHOW(OPENS(name, 0));
    SHOW(OPENS(name, O_EXCL));
    SHOW(OPENS("/", O_CREAT, 0600, 0));
    SHOW(OPENS("/a/b", O_CREAT, 0600, 0));
    SHOW(OPENS(long_name + PATH_MAX - NAME_MAX, O_CREAT, 0600, 0));
    SHOW(OPENS(name, O_CREAT, 0600, SEM_VALUE_MAX + 1u));
    SHOW(sem_unlink(name));
    SHOW(sem_unlink(""));
    sem_t *first = sem_open(name, O_CREAT | O_EXCL, 0600, 2);
    SHOW(OPENS(name, O_CREAT | O_EXCL, 0600, 0));
    SHOW(sem_open(name, O_CREAT, 0600, 9) == first);
    SHOW(sem_close(first) + sem_wait(first) + value_of(first));
    SHOW(sem_close(first));
    SHOW(sem_close(first));
    first = sem_open(name, 0);
    SHOW(value_of(first));
    SHOW(sem_unlink(name));
    sem_t *second = sem_open(name, O_CREAT, 0600, 0);
    SHOW(value_of(first) * 10 + value_of(second));
    SHOW(sem_trywait(second));
    SHOW_INTERRUPTED(sem_wait(second));
    CHILD(sem_post(sem_open(name, 0)));
    SHOW(sem_wait(second) + sem_unlink(name));
}

int main(void)
{
    snprintf(name, sizeof name, "/latchkey-test-%d", getpid());
    objects();
    named_semaphores();
    return 0;
}
