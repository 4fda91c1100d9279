/* The system-call fuzzer: `fuzz CALLS SEED`.
 *
 * It runs in rounds. In each, a referee process forks the workers, plants canaries, interrupts the workers' waits and
 * at last kills them. The first process then checks that the kernel has given everything back.
 */
#include "fuzz.h"

#include <latchkey.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORKER_COUNT = 4, CALLS_PER_ROUND = 4000, IDLE_NAPS = 10, CANARY_WORDS = 2048, CANARY_UNITS = 7 };
enum { THREADS_PER_ROUND = (WORKER_COUNT + FORKS_PER_ROUND) * SLOT_COUNT };
enum { TOP_PRIORITY = 99, WAIT_NO_HANG = 1, EVERYONE_ELSE = -1, PATH_SIZE = 4096, STACK_TOUCHED = 8 * PAGE };

#define PATIENCE (30000ull * MILLISECOND)

/* Naps until the condition holds, and is false if that takes too long. */
#define EVENTUALLY(condition)                                                                                          \
    ({                                                                                                                 \
        bool holds;                                                                                                    \
        for (uint64_t end = time_now() + PATIENCE; !(holds = (condition)) && time_now() < end;)                        \
            nap();                                                                                                     \
        holds;                                                                                                         \
    })

/* The secret, in the referee's memory and in kernel memory that is the referee's. */
static uint32_t canary[CANARY_WORDS];
static int canary_pipe[2], canary_file;

static void secret_write(uint32_t *words)
{
    for (size_t i = 0; i < CANARY_WORDS; i++)
        words[i] = ~board->inverted_secret;
}

static void canaries_plant(void)
{
    secret_write(canary);
    CALL(SYS_PIPE, canary_pipe, OPEN_NO_WAIT, 0);
    CALL(SYS_WRITE, canary_pipe[1], canary, sizeof canary);
    canary_file = CALL(SYS_OPEN, "/tmp/canary", OPEN_BOTH | OPEN_CREATE, 0);
    CALL(SYS_UNLINK, "/tmp/canary", 0, 0);
    CALL(SYS_WRITE, canary_file, canary, sizeof canary);
    CALL(SYS_LSEEK, canary_file, 0, SEEK_FROM_START);
    board->round.referee_handle = lk_sem_create("canary", CANARY_UNITS);
}

static void canary_check(const char *complaint, int descriptor)
{
    int length = descriptor < 0 ? (int)sizeof canary : CALL(SYS_READ, descriptor, canary, sizeof canary);
    for (size_t i = 0; i < CANARY_WORDS; i++)
        if (length != sizeof canary || ~canary[i] != board->inverted_secret)
            complain(complaint, (uint32_t)length, i, canary[i], 0);
}

static void canaries_check(void)
{
    canary_check("the referee's memory changed (length, word, value)", -1);
    canary_check("the referee's pipe changed (length, word, value)", canary_pipe[0]);
    canary_check("the referee's file changed (length, word, value)", canary_file);
    int units = 0;
    if (lk_sem_value(board->round.referee_handle, &units) < 0 || units != CANARY_UNITS)
        complain("the referee's semaphore changed (value)", (uint32_t)units, 0, 0, 0);
}

/* Frees pages that hold the secret, for a worker to be given next. */
static void secret_scatter(void)
{
    int pages = pages_map(0, sizeof canary, MAP_SHARED, -1);
    if (is_error(pages))
        return;
    secret_write((uint32_t *)pages);
    CALL(SYS_MUNMAP, pages, sizeof canary, 0);
}

_Noreturn static void referee_run(void)
{
    for (int descriptor = 0; descriptor < 3; descriptor++)
        CALL(SYS_CLOSE, descriptor, 0, 0);
    worker_prepare();
    int workers[WORKER_COUNT];
    for (int i = 0; i < WORKER_COUNT; i++)
        if ((workers[i] = CALL(SYS_FORK, 0, 0, 0)) == 0)
            worker_run();
    canaries_plant();
    for (int descriptor = 0; descriptor < canary_pipe[0]; descriptor++)
        CALL(SYS_CLOSE, descriptor, 0, 0);

    /* Stop early, so that the killing finds them at work. */
    board->round.limit = board->calls + CALLS_PER_ROUND;
    for (uint32_t seen = 0, idle = 0; idle < IDLE_NAPS && board->calls < board->round.limit - CALLS_PER_ROUND / 8;) {
        idle = board->calls == seen ? idle + 1 : 0;
        seen = board->calls;
        nap();
        CALL(SYS_KILL, EVERYONE_ELSE, SIGUSR1, 0);
        secret_scatter();
    }

    /* One at a time: each must end while the others keep what they hold. */
    for (int i = 0; i < WORKER_COUNT && workers[i] > 0; i++) {
        CALL(SYS_KILL, workers[i], SIGKILL, 0);
        if (!EVENTUALLY(CALL(SYS_WAITPID, workers[i], 0, WAIT_NO_HANG) != 0)) {
            complain("a worker cannot be killed (pid)", (uint32_t)workers[i], 0, 0, 0);
            lk_show(LK_THREADS);
            break;
        }
    }
    canaries_check();
    for (;;)
        CALL(SYS_EXIT, 0, 0, 0);
}

/* Removes a, b and c from the folder whose path, with its last slash, is the first `length` bytes. */
static void folder_clear(char *path, size_t length)
{
    for (char name = 'a'; name <= 'c' && length + 2 < PATH_SIZE; name++) {
        path[length] = name;
        path[length + 1] = '\0';
        if (CALL(SYS_UNLINK, path, 0, 0) != -EISDIR)
            continue;
        path[length + 1] = '/';
        folder_clear(path, length + 2);
        path[length + 1] = '\0';
        CALL(SYS_RMDIR, path, 0, 0);
    }
}

/* A worker may have been killed between making a set and noting it, so look beyond the newest. */
static void sets_clear(int oldest)
{
    for (int id = oldest; id < board->newest_set + THREADS_PER_ROUND; id++)
        if (CALL(SYS_SEMCTL, id, &(struct set_control){.command = SET_REMOVE}, 0) == 0 && id > board->newest_set)
            board->newest_set = id;
}

static void round_play(int free_pages, int blocks)
{
    memset(&board->round, 0, sizeof board->round);
    int oldest_set = board->newest_set, referee = CALL(SYS_FORK, 0, 0, 0), ending = 0;
    if (referee == 0)
        referee_run();
    if (referee < 0 || CALL(SYS_WAITPID, referee, &ending, 0) != referee || ending != 0)
        complain("the referee did not end well (pid, wait status)", (uint32_t)referee, (uint32_t)ending, 0, 0);
    if (!EVENTUALLY(CALL(SYS_KILL, EVERYONE_ELSE, SIGKILL, 0) == -ESRCH)) {
        complain("some workers cannot be killed", 0, 0, 0, 0);
        lk_show(LK_THREADS);
    }

    char path[PATH_SIZE];
    folder_clear(path, 0);
    sets_clear(oldest_set);
    CALL(SYS_UNLINK, "/dev/stdin", 0, 0); /* an ordinary name to a process without descriptor 0 */
    if (board->complaint == NULL && !EVENTUALLY(lk_free_pages() == free_pages && lk_kernel_blocks() == blocks))
        complain("the kernel leaked (pages, heap blocks)", (uint32_t)(free_pages - lk_free_pages()),
                 (uint32_t)(lk_kernel_blocks() - blocks), 0, 0);
}

/* A page that this process first touched later on would look like a leak. */
static void stack_touch(void)
{
    volatile char stack[STACK_TOUCHED];
    for (size_t i = 0; i < sizeof stack; i++)
        stack[i] = 0;
}

static int verdict_print(int rounds)
{
    if (board->complaint != NULL) {
        printf("FAILED in round %d: %s: %#x %#x %#x %#x\n", rounds, board->complaint, board->evidence[0],
               board->evidence[1], board->evidence[2], board->evidence[3]);
        return 1;
    }
    int tried = 0, succeeded = 0;
    for (int number = 0; number < SYSCALL_LIMIT; number++) {
        tried += board->was_tried[number];
        succeeded += board->has_succeeded[number];
    }
    printf("ok: %u calls by %u threads in %d rounds; %d kinds of call returned, and %d of those succeeded\n",
           board->calls, board->streams, rounds, tried, succeeded);
    return 0;
}

int main(int argc, char **argv)
{
    /* A worker that has called exec arrives here with any arguments at all, and finds the board. */
    int file = CALL(SYS_OPEN, BOARD_PATH, OPEN_BOTH | OPEN_CREATE | OPEN_EXCLUSIVE, 0);
    bool is_worker = file == -EEXIST;
    if (is_worker)
        file = CALL(SYS_OPEN, BOARD_PATH, OPEN_BOTH, 0);
    if (file < 0 || is_error(pages_map(BOARD_ADDRESS, PAGE, MAP_SHARED, file)))
        return 2;
    CALL(SYS_CLOSE, file, 0, 0);
    if (is_worker) {
        worker_prepare();
        worker_run();
    }

    uint32_t wanted = argc > 1 ? strtoul(argv[1], NULL, 10) : CALLS_PER_ROUND;
    board->seed = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
    board->inverted_secret = random_next(&(struct caller){.random = board->seed});
    CALL(SYS_SIGNAL_ACTION, SIGUSR1, &(struct signal_action){.handler = HANDLER_IGNORE}, 0);
    CALL(SYS_SET_SCHEDULING, 0, POLICY_FIFO, TOP_PRIORITY);
    memset(canary, 0, sizeof canary);
    stack_touch();

    int rounds = 0, free_pages = lk_free_pages(), blocks = lk_kernel_blocks();
    for (; board->calls < wanted && board->complaint == NULL; rounds++)
        round_play(free_pages, blocks);
    CALL(SYS_UNLINK, BOARD_PATH, 0, 0);
    return verdict_print(rounds);
}
