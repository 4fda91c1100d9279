/* Runs one piece of work again and again, each time with the next of the kernel's allocations denied. */
#include "leaks.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/sem.h>
#include <sys/stat.h>

enum { STATUS_REFUSED = 10, STATUS_KILLED = 11, SET_KEY = 1 };

/* Returns from a step with the error of a call that has failed. */
#define TRY(call)                                                                                                      \
    ({                                                                                                                 \
        long result = (long)(call);                                                                                    \
        if (result == -1)                                                                                              \
            return errno;                                                                                              \
        result;                                                                                                        \
    })

static int memory_step(void)
{
    if (system_call(SYS_BRK, system_call(SYS_BRK, 0, 0) + 2 * PAGE, 0) == -ENOMEM)
        return ENOMEM;
    TRY(mmap(NULL, 2 * PAGE, PROT_READ, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    TRY(mmap(NULL, 6 << 20, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0));
    return 0;
}

static void *nothing(void *unused)
{
    return unused;
}

static int thread_step(void)
{
    pthread_t thread;
    int error = pthread_create(&thread, NULL, nothing, NULL);
    return error != 0 ? error : pthread_join(thread, NULL);
}

static int object_step(void)
{
    lk_handle semaphore = lk_sem_create("semaphore", 1);
    if (semaphore < 0)
        return -semaphore;
    EXPECT(lk_sem_wait(semaphore), 0);

    uint32_t word = INHERIT_CONTENDED | 1;
    int result = system_call(SYS_INHERIT_LOCK, (uintptr_t) & (struct address_wait){.word = (uintptr_t)&word}, 0);
    return result == -ETIMEDOUT ? 0 : -result;
}

static int file_step(void)
{
    int file = TRY(open("first", O_RDWR | O_CREAT | O_TRUNC, 0600));
    TRY(pwrite(file, "near", 4, 0));
    TRY(pwrite(file, "far", 4, 20 * PAGE));
    CHECK(strcmp((char *)TRY(mmap(NULL, 2 * PAGE, PROT_READ, MAP_SHARED, file, 0)), "near") == 0);
    CHECK(strcmp((char *)TRY(mmap(NULL, 2 * PAGE, PROT_READ, MAP_PRIVATE, file, 20 * PAGE)), "far") == 0);
    TRY(flock(file, LOCK_EX | LOCK_NB) == 0 || errno == EWOULDBLOCK ? 0 : -1);
    TRY(fcntl(file, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_len = 9}));
    TRY(fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK, .l_start = 3, .l_len = 3}));
    return 0;
}

static int name_step(void)
{
    TRY(mkdir("folder", 0700) == 0 || errno == EEXIST ? 0 : -1);
    TRY(link("first", "second") == 0 || errno == EEXIST ? 0 : -1);
    TRY(rename("second", "folder/third"));
    return 0;
}

static int pipe_step(void)
{
    int ends[2];
    char byte = 0;
    TRY(pipe(ends));
    EXPECT(write(ends[1], "x", 1), 1);
    EXPECT(read(ends[0], &byte, 1), 1);
    EXPECT(byte, 'x');
    return 0;
}

static int set_step(void)
{
    int set = TRY(semget(SET_KEY, 1, IPC_CREAT | 0600));
    TRY(semop(set, &(struct sembuf){.sem_op = 1, .sem_flg = SEM_UNDO}, 1));
    return 0;
}

static int process_step(void)
{
    pid_t child = TRY(fork());
    if (child == 0) {
        execl("denied", "denied", "at once", NULL);
        _exit(errno);
    }
    int status = child_finish(child);
    if (status == -SIGKILL)
        _exit(STATUS_KILLED);
    return status;
}

/* A denial gives one of the errors that mean "no room", and leaves things so that a second try succeeds. */
_Noreturn static void work(bool denial_lasts)
{
    static int (*const steps[])(void) = {memory_step, thread_step, object_step, file_step,
                                         name_step,   pipe_step,   set_step,    process_step};
    int status = 0;
    for (size_t i = 0; i < COUNT(steps); i++) {
        int error = steps[i]();
        if (error == 0)
            continue;
        if (error != EAGAIN && error != ENOSPC && error != ENOLCK)
            EXPECT(error, ENOMEM);
        if (denial_lasts)
            _exit(STATUS_REFUSED);
        EXPECT(steps[i](), 0);
        status = STATUS_REFUSED;
    }
    _exit(status);
}

static void deny_each(bool lasts)
{
    struct stock before = stock_take_first();
    int refused = 0, killed = 0, absorbed = 0;
    for (int nth = 1;; nth++) {
        pid_t child = fork();
        if (child == 0) {
            stock_take_first();
            EXPECT(system_call(SYS_DENY, nth, lasts), 0);
            work(lasts);
        }
        int status = child_finish(child), denials = system_call(SYS_DENY, 0, false);
        unlink("first");
        unlink("second");
        unlink("folder/third");
        rmdir("folder");
        semctl(semget(SET_KEY, 0, 0), 0, IPC_RMID);
        stock_expect(before);
        if (denials == 0) {
            EXPECT(status, 0);
            break;
        }
        /* A page fault cannot be answered with an error. */
        if (status == -SIGKILL || status == STATUS_KILLED)
            killed++;
        else if (status == STATUS_REFUSED)
            refused++;
        else
            EXPECT(status, 0), absorbed++;
    }
    printf("%s: %d refused, %d killed, %d absorbed\n", lasts ? "from then on" : "once", refused, killed, absorbed);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    (void)argv;
    if (argc > 1)
        return 0;
    deny_each(false);
    deny_each(true);
    return 0;
}
