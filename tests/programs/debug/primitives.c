/* Every primitive of both faces, each held or waited for, in a program that then deadlocks.
 * Its structures and variables have names that the kernel uses too.
 */
#include <latchkey.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

struct task {
    int balance;
    pthread_mutex_t lock;
} cpus[2];

static struct process {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} * objects;

static pthread_rwlock_t catalogue = PTHREAD_RWLOCK_INITIALIZER;
static pthread_barrier_t gate;
static pthread_spinlock_t latch;
static sem_t *seats;
static lk_handle door, monitor, bell, units, shelf, hinge;

static void *teller(void *barrier)
{
    pthread_mutex_lock(&cpus[1].lock); /* TELLER_HOLDS */
    pthread_barrier_wait(barrier);
    pthread_mutex_lock(&cpus[0].lock); /* TELLER_WAITS */
    return NULL;
}

static void *sleeper(void *argument)
{
    switch ((int)argument) {
    case 0:
        pthread_mutex_lock(&objects->lock);
        return (void *)pthread_cond_wait(&objects->changed, &objects->lock);
    case 1:
        return (void *)pthread_rwlock_wrlock(&catalogue);
    case 2:
        return (void *)pthread_barrier_wait(&gate);
    case 3:
        return (void *)sem_wait(&seats[2]);
    case 4:
        return (void *)lk_lock_acquire(door);
    case 5:
        lk_lock_acquire(monitor);
        return (void *)lk_cond_wait(bell, monitor);
    case 6:
        return (void *)lk_sem_wait(units);
    default:
        return (void *)lk_rwlock_write(shelf);
    }
}

int main(void)
{
    pthread_barrier_t both;
    pthread_t thread;

    objects = calloc(1, sizeof *objects);
    seats = calloc(3, sizeof *seats);
    sem_init(&seats[0], 0, 4);
    pthread_barrier_init(&gate, NULL, 3);
    pthread_barrier_init(&both, NULL, 2);
    door = lk_lock_create("door");
    monitor = lk_lock_create("monitor");
    bell = lk_cond_create("bell");
    units = lk_sem_create("units", 0);
    shelf = lk_rwlock_create("shelf", LK_FAIR);
    hinge = lk_spin_create("hinge");

    pthread_rwlock_rdlock(&catalogue);
    pthread_spin_lock(&latch);
    lk_lock_acquire(door);
    lk_rwlock_read(shelf);
    lk_spin_acquire(hinge);
    pthread_mutex_lock(&cpus[0].lock); /* MAIN_HOLDS */
    pthread_create(&thread, NULL, teller, &both);
    for (int i = 0; i < 8; i++)
        pthread_create(&thread, NULL, sleeper, (void *)i);
    pthread_barrier_wait(&both);
    pthread_mutex_lock(&cpus[1].lock); /* MAIN_WAITS */
    return 0;
}
