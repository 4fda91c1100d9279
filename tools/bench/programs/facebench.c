/* The price of a system call per operation: three of syncbench's workloads, on <latchkey.h> instead of <pthread.h>. */
#include <assert.h>
#include <latchkey.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_THREADS = 4 };

static lk_handle lock, batons[2];
static long rounds, total;

static void *incrementer(void *unused)
{
    (void)unused;
    for (long i = 0; i < rounds; i++) {
        lk_lock_acquire(lock);
        total++;
        lk_lock_release(lock);
    }
    return NULL;
}

static void *baton_passer(void *arg)
{
    intptr_t me = (intptr_t)arg;
    for (long i = 0; i < rounds; i++) {
        lk_sem_wait(batons[me]);
        total++;
        lk_sem_post(batons[1 - me]);
    }
    return NULL;
}

static void measure(const char *name, int size, long rounds_each, void *(*body)(void *))
{
    pthread_t threads[MAX_THREADS];
    rounds = rounds_each;
    total = 0;
    uint64_t start = lk_now();
    for (intptr_t i = 0; i < size; i++)
        pthread_create(&threads[i], NULL, body, (void *)i);
    for (int i = 0; i < size; i++)
        pthread_join(threads[i], NULL);
    assert(total == size * rounds_each);
    printf("bench %s %.1f\n", name, (double)(lk_now() - start) / (double)total);
}

int main(void)
{
    lock = lk_lock_create("total");
    batons[0] = lk_sem_create("ping", 1);
    batons[1] = lk_sem_create("pong", 0);
    measure("mutex_free", 1, 200000, incrementer);
    measure("mutex_contended", MAX_THREADS, 20000, incrementer);
    measure("sem_pingpong", 2, 20000, baton_passer);
    return 0;
}
