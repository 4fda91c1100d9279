/* Full tables, bad arguments, exhausted memory and races, each in a child that must leave nothing behind. */
#include "transcript.h"

#include <assert.h>
#include <latchkey.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/sem.h>

#define FAILS(call, error) assert((long)(call) == -1 && errno == (error))

enum { DESCRIPTORS = 256, LOCKS = 4096, SETS = 128, PAGE = 4096, BOTH = PROT_READ | PROT_WRITE };

static char bytes[3 * PAGE];

static int scratch_open(void)
{
    int file = open("scratch", O_RDWR | O_CREAT, 0666);
    assert(file >= 0 && unlink("scratch") == 0);
    return file;
}

static void full_descriptors(void)
{
    int ends[2], last = 0;
    for (int copy; (copy = dup(0)) >= 0;)
        last = copy;
    assert(errno == EMFILE && last == DESCRIPTORS - 1 && sysconf(_SC_OPEN_MAX) == DESCRIPTORS);
    FAILS(open("new", O_CREAT, 0666), EMFILE);
    FAILS(access("new", F_OK), ENOENT);
    FAILS(dup2(0, DESCRIPTORS), EBADF);
    assert(sem_open("/new", O_CREAT, 0600, 0) == SEM_FAILED && errno == EMFILE);
    close(last);
    FAILS(pipe(ends), EMFILE);
    assert(dup(0) == last);
}

static void full_locks(void)
{
    int file = scratch_open();
    for (int i = 0; i < LOCKS; i++)
        assert(record(file, F_SETLK, F_WRLCK, 4 * i, 3) == 0);
    FAILS(record(file, F_SETLK, F_WRLCK, 4 * LOCKS, 1), ENOLCK);
    FAILS(record(file, F_SETLK, F_UNLCK, 1, 1), ENOLCK);
    FAILS(flock(file, LOCK_SH), ENOLCK);
    assert(IN_CHILD(FAILS(record(file, F_SETLK, F_RDLCK, 1, 1), EAGAIN)) == 0);
    assert(record(file, F_SETLK, F_WRLCK, 3, 1) == 0); /* a merge makes room */
    assert(flock(file, LOCK_SH) == 0);
}

static void full_names(void)
{
    int count = 0;
    while (sprintf(bytes, "%d", count) > 0 && mkfifo(bytes, 0666) == 0)
        count++;
    assert(errno == ENOSPC && count > 4000 && count < 4096);
    while (count-- > 0)
        assert(sprintf(bytes, "%d", count) > 0 && unlink(bytes) == 0);
}

static void full_sets(void)
{
    int ids[SETS];
    struct sembuf operations[33] = {{255, 1, SEM_UNDO}};
    FAILS(semget(IPC_PRIVATE, 257, 0), EINVAL);
    for (int i = 0; i < SETS; i++)
        assert((ids[i] = semget(IPC_PRIVATE, 256, 0)) >= 0 && semop(ids[i], operations, 32) == 0);
    FAILS(semget(IPC_PRIVATE, 1, 0), ENOSPC);
    FAILS(semop(ids[0], operations, 33), E2BIG);
    FAILS(semop(ids[0], NULL, 1), EFAULT);
    FAILS(semctl(ids[0], 0, SETALL, NULL), EFAULT);
    for (int i = 0; i < SETS; i++)
        assert(semctl(ids[i], 0, IPC_RMID) == 0);
}

static void full_files(void)
{
    int file = scratch_open();
    assert(pwrite(file, "ab", 2, INT_MAX - 1) == 1);
    FAILS(pwrite(file, "a", 1, INT_MAX), EFBIG);
    FAILS(lseek(file, 1, SEEK_END), EOVERFLOW);
    FAILS(record(file, F_SETLK, F_WRLCK, INT_MAX, 2), EOVERFLOW);
    FAILS(mmap(NULL, 1 << 30, BOTH, MAP_SHARED, scratch_open(), 0), ENOMEM);
    while (write(file, bytes, sizeof bytes) > 0)
        ;
    assert(errno == ENOSPC && lseek(file, 0, SEEK_CUR) > 8 << 20 && IN_CHILD() == 0);
}

static void bad_pointers(void)
{
    int file = scratch_open(), ends[2];
    char *edge = mmap(NULL, 2 * PAGE, BOTH, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    munmap(edge + PAGE, PAGE);
    char *bad[] = {NULL, (char *)0x100000, edge + PAGE, (char *)-1};
    assert(pipe(ends) == 0 && write(ends[1], "x", 1) == 1 && pwrite(file, "x", 1, 0) == 1);
    for (int i = 0; i < 4; i++) {
        FAILS(read(file, bad[i], 1), EFAULT);
        FAILS(write(file, bad[i], 1), EFAULT);
        FAILS(read(ends[0], bad[i], 1), EFAULT);
        FAILS(write(ends[1], bad[i], 1), EFAULT);
        FAILS(open(bad[i], O_RDONLY), EFAULT);
        FAILS(rename("/tmp", bad[i]), EFAULT);
        FAILS(pipe((int *)bad[i]), EFAULT);
        FAILS(fcntl(file, F_SETLK, bad[i]), EFAULT);
    }
    assert(read(ends[0], bytes, 9) == 1 && write(file, edge, 2 * PAGE) == PAGE && dup(0) == ends[1] + 1);
}

/* Gives memory back a page at a time, so that each call in turn is the one that finds none. */
static void no_memory(void)
{
    int refusals = 0, successes = 0, ends[2];
    char *spare = shared_alloc(100 * PAGE);
    for (size_t size = 1 << 24; size >= PAGE;)
        size = shared_alloc(size) == MAP_FAILED ? size / 2 : size;
    while (successes < 3) {
        int file = open("scratch", O_RDWR | O_CREAT, 0666);
        void *map = MAP_FAILED;
        int is_done = file >= 0 && write(file, bytes, PAGE) > 0 && lockf(file, F_LOCK, 0) == 0 &&
                      flock(file, LOCK_EX) == 0 &&
                      (map = mmap(NULL, 3 * PAGE, BOTH, MAP_SHARED, file, 0)) != MAP_FAILED && pipe(ends) == 0;
        assert(is_done || errno == ENOMEM || errno == ENOSPC || errno == ENOLCK);
        successes += is_done;
        refusals += !is_done;
        munmap(map, 3 * PAGE);
        descriptors_tidy();
        assert(munmap(spare, PAGE) == 0 && refusals < 90);
        spare += PAGE;
        unlink("scratch");
    }
    assert(refusals > 16);
}

static _Atomic int *calls_made;

static void *meddle(void *seed)
{
    for (unsigned state = (unsigned)seed;; ++*calls_made) {
        int descriptor = 3 + rand_r(&state) % 6, number = rand_r(&state) % (3 * PAGE), ends[2];
        char *map;
        switch (rand_r(&state) % 12) {
        case 0:
            dup2(open("raced", O_RDWR | O_CREAT | (number & O_TRUNC), 0666), descriptor);
            break;
        case 1:
            pipe(ends);
            break;
        case 2:
            close(descriptor);
            for (int spare = 9; spare < 16; spare++)
                close(spare);
            break;
        case 3:
            read(descriptor, bytes, (size_t)number);
            break;
        case 4:
            write(descriptor, bytes, (size_t)number);
            break;
        case 5:
            ftruncate(descriptor, number);
            break;
        case 6:
            if ((map = mmap(NULL, 3 * PAGE, BOTH, MAP_SHARED, descriptor, 0)) != MAP_FAILED) {
                map[number]++;
                write(descriptor, map, PAGE);
                munmap(map, 3 * PAGE);
            }
            break;
        case 7:
            flock(descriptor, 1 << number % 4);
            break;
        case 8:
            (void)(number % 8 == 0 && (number % 16 == 0 ? unlink("raced") : rename("raced", "moved")));
            break;
        default:
            record(descriptor, F_SETLKW, number % 3, number % 7, number % 5);
        }
    }
    return NULL;
}

static void meddlers_run(int seed)
{
    pthread_t threads[4];
    signal(SIGPIPE, SIG_IGN);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = signal_note}, NULL);
    for (int i = 0; i < 4; i++)
        pthread_create(&threads[i], NULL, meddle, (void *)(4 * seed + i));
    for (int i = 0;; i++) {
        usleep(500);
        pthread_kill(threads[i % 4], SIGUSR1);
    }
}

/* Processes whose threads close, truncate and unlink under each other are killed wherever they happen to be. */
static void races(void)
{
    calls_made = shared_alloc(sizeof *calls_made);
    for (int round = 1; round <= 10; round++) {
        pid_t first = CHILD(meddlers_run(2 * round)), second = CHILD(meddlers_run(2 * round + 1));
        while (*calls_made < 1500 * round)
            usleep(1000);
        assert(kill(first, SIGKILL) == 0 && kill(second, SIGKILL) == 0);
        assert(child_wait(first) == 128 + SIGKILL && child_wait(second) == 128 + SIGKILL);
    }
    unlink("raced");
    unlink("moved");
}

/* A process is still freeing its last thread when wait returns, so a leak is what never comes back. */
int main(void)
{
    void (*const parts[])(void) = {full_descriptors, full_locks,   full_names, full_sets,
                                   full_files,       bad_pointers, no_memory,  races};
    int blocks = lk_kernel_blocks();
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        show("part", (long)i);
        int pages = lk_free_pages();
        assert(IN_CHILD(parts[i]()) == 0);
        while (lk_kernel_blocks() > blocks || lk_free_pages() < pages)
            usleep(1000);
    }
    puts("nothing leaked");
    return 0;
}
