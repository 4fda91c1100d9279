/* System V shared memory and semaphores, as a transcript. It removes all that it makes. */
#include "transcript.h"

#include <sched.h>
#include <sys/sem.h>
#include <sys/shm.h>

union semun {
    int val;
    unsigned short *array;
    struct semid_ds *buf;
};

static int change(int set, int index, int amount, int flags)
{
    return semop(set, &(struct sembuf){(unsigned short)index, (short)amount, (short)flags}, 1);
}

static void waiter_await(int set, int index, int command)
{
    while (semctl(set, index, command) == 0)
        usleep(1000);
}

static void segments(key_t key)
{
    struct shmid_ds facts;
    SHOW(shmget(key, 10, 0600));
    SHOW(shmget(key, 0, IPC_CREAT | 0600));
    int id = shmget(key, 5000, IPC_CREAT | IPC_EXCL | 0600), set = semget(IPC_PRIVATE, 1, 0600);
    SHOW(shmget(key, 5000, IPC_CREAT | IPC_EXCL | 0600));
    SHOW(shmget(key, 5001, 0));
    SHOW(shmget(key, 0, 0) == id);
    SHOW(shmctl(id, IPC_STAT, &facts) + (long)facts.shm_segsz + facts.shm_perm.mode);
    int *numbers = shmat(id, NULL, 0);
    change(set, 0, 1, 0);
    for (int i = 0; i < 3; i++)
        CHILD(int *own = shmat(shmget(key, 0, 0), NULL, 0); for (int round = 0; round < 100; round++) {
            change(set, 0, -1, SEM_UNDO);
            int seen = own[1200];
            sched_yield();
            own[1200] = seen + 1;
            change(set, 0, 1, SEM_UNDO);
        });
    while (wait(NULL) > 0)
        ;
    SHOW(shmctl(id, IPC_RMID, NULL) + semctl(set, 0, IPC_RMID) + numbers[1200]);
    SHOW(shmget(key, 0, 0));
    SHOW(shmdt(numbers));
    SHOW(shmdt(numbers));
    SHOW(shmat(id, NULL, 0));
    int first = shmget(IPC_PRIVATE, 1, 0600), second = shmget(IPC_PRIVATE, 1, 0600);
    SHOW((first != second) + shmctl(first, IPC_RMID, NULL) + shmctl(second, IPC_RMID, NULL));
}

static void sets(key_t key)
{
    unsigned short values[2] = {1, 0};
    struct semid_ds facts;
    SHOW(semget(key, 2, 0600));
    SHOW(semget(key, 0, IPC_CREAT | 0600));
    int set = semget(key, 2, IPC_CREAT | IPC_EXCL | 0600);
    SHOW(semget(key, 2, IPC_CREAT | IPC_EXCL | 0600));
    SHOW(semget(key, 3, 0));
    SHOW(semget(key, 0, 0) == set);
    SHOW(semctl(set, 0, IPC_STAT, (union semun){.buf = &facts}) + (long)facts.sem_nsems);
    SHOW(semctl(set, 0, SETALL, (union semun){.array = values}));
    SHOW(semctl(set, 0, SETVAL, (union semun){.val = -1}));
    SHOW(semctl(set, 2, GETVAL));
    SHOW(change(set, 2, 1, 0));
    SHOW(change(set, 0, 32767, 0));
    SHOW(semop(set, (struct sembuf[]){{0, -1, 0}, {1, -1, IPC_NOWAIT}}, 2));
    SHOW(semctl(set, 0, GETVAL));
    SHOW_INTERRUPTED(change(set, 1, -1, 0));

    /* A zero that lasts no time still ends a wait for one. */
    pid_t child = CHILD(_exit(change(set, 0, 0, 0)));
    waiter_await(set, 0, GETZCNT);
    SHOW(change(set, 0, -1, 0) + change(set, 0, 1, 0) + child_wait(child));

    /* A killed holder gives its unit back to the waiter. */
    pid_t holder = CHILD(change(set, 0, -1, SEM_UNDO); change(set, 1, -1, 0));
    waiter_await(set, 1, GETNCNT);
    child = CHILD(_exit(change(set, 0, -1, 0)));
    waiter_await(set, 0, GETNCNT);
    SHOW(kill(holder, SIGKILL) + child_wait(holder) + child_wait(child));
    SHOW(semctl(set, 0, GETPID) == child);
    SHOW(semctl(set, 0, GETALL, (union semun){.array = values}) + values[0] + values[1]);

    child = CHILD(change(set, 1, -1, SEM_UNDO); _exit(errno == EIDRM));
    waiter_await(set, 1, GETNCNT);
    SHOW(semctl(set, 0, IPC_RMID) + child_wait(child));
    SHOW(change(set, 0, 1, 0));
}

int main(void)
{
    close(creat("key", 0666));
    SHOW(ftok("missing", 'L'));
    segments(ftok("key", 'L'));
    sets(ftok("key", 'L'));
    return 0;
}
