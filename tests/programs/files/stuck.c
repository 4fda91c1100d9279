/* Gets stuck across processes, in the way that its argument names. */
#include "transcript.h"

#include <pthread.h>
#include <semaphore.h>

static int ends[2];
static char byte;

static void pipe_left_open(void)
{
    pid_t reader = CHILD(read(ends[0], &byte, 1)); /* the forgetful reader */
    close(ends[1]);
    child_wait(reader);
}

static void flock_against_lockf(void)
{
    int file = open("ledger", O_RDWR | O_CREAT, 0666);
    lseek(file, 10, SEEK_SET);
    lockf(file, F_LOCK, 5); /* the parent's lock */
    if (fork() == 0) {
        flock(open("index", O_RDWR | O_CREAT, 0666), LOCK_EX); /* the child's lock */
        write(ends[1], "", 1);
        lockf(file, F_LOCK, 0); /* the child's wait */
    } else {
        read(ends[0], &byte, 1);
        flock(open("index", O_RDONLY), LOCK_SH); /* the parent's wait */
    }
}

static void mutex_against_flock(void)
{
    pthread_mutex_t *mutex = shared_alloc(sizeof *mutex);
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutex_init(mutex, &attributes);
    flock(creat("ledger", 0666), LOCK_EX);
    CHILD(pthread_mutex_lock(mutex); write(ends[1], "", 1); flock(open("ledger", O_RDONLY), LOCK_EX));
    read(ends[0], &byte, 1);
    pthread_mutex_lock(mutex);
}

int main(int count, char **words)
{
    const char *way = count > 1 ? words[1] : "";
    pipe(ends);
    if (strcmp(way, "pipe") == 0)
        pipe_left_open();
    else if (strcmp(way, "locks") == 0)
        flock_against_lockf();
    else if (strcmp(way, "mutex") == 0)
        mutex_against_flock();
    else if (strcmp(way, "semaphore") == 0)
        sem_wait(sem_open("/empty_slots", O_CREAT, 0600, 0));
    else if (mkfifo("letters", 0666) == 0)
        open("letters", O_RDONLY);
    return 0;
}
