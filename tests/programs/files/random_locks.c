/* Seeded random calls on two files by a changing family of processes, which take turns. Prints a transcript. */
#include "transcript.h"

#include <semaphore.h>

enum { SEATS = 4, SLOTS = 6, FIRST_SLOT = 10, SPAN = 24 };

static struct {
    sem_t turn[SEATS];
    pid_t pids[SEATS]; /* 0 for an empty seat */
    unsigned state;
    int steps_left;
    size_t length;
    char text[1 << 20];
} * game;

static int seat;

static int roll(int sides)
{
    game->state = game->state * 1664525u + 1013904223u;
    return (int)((game->state >> 12) % (unsigned)sides);
}

static void note(const char *call, int descriptor, long first, long second, long result)
{
    game->length += (size_t)sprintf(game->text + game->length, "%d: %s(%d, %ld, %ld) = %ld\n", seat, call, descriptor,
                                    first, second, result < 0 ? -errno : result);
}

/* Which of several locks F_GETLK names is not specified, so this asks about each byte in turn, and notes the range of
 * exclusive locks alone.
 */
static void survey(int descriptor)
{
    for (int byte = 0; byte < 2 * SPAN; byte += 1 + roll(6)) {
        struct flock lock = {.l_type = F_WRLCK, .l_start = byte, .l_len = 1};
        if (fcntl(descriptor, F_GETLK, &lock) < 0)
            return;
        int holder = 0;
        while (holder < SEATS && game->pids[holder] != lock.l_pid)
            holder++;
        if (lock.l_type == F_WRLCK)
            note("exclusive", byte, lock.l_start, lock.l_len, holder);
        else
            note("type", byte, 0, 0, lock.l_type);
    }
}

static void file_open(int descriptor)
{
    int which = roll(4) == 0, mode = roll(4) == 0 ? roll(2) : O_RDWR;
    int opened = open(which ? "one" : "two", mode | O_CREAT, 0666);
    note("open", descriptor, which, mode, dup2(opened, descriptor));
    close(opened);
}

static void family_change(void)
{
    int other = roll(SEATS);
    if (game->pids[other] == 0) {
        note("fork", other, 0, 0, 0);
        pid_t pid = fork();
        if (pid == 0) {
            seat = other;
            sem_wait(&game->turn[seat]);
        } else {
            game->pids[other] = pid;
        }
    } else if (seat != 0 && other == seat) {
        note("leave", 0, 0, 0, 0);
        descriptors_tidy();
        game->pids[seat] = 0;
        sem_post(&game->turn[0]);
        _exit(0);
    }
}

static void step(void)
{
    static const int operations[] = {LOCK_SH, LOCK_EX, LOCK_UN}, commands[] = {F_TLOCK, F_ULOCK, F_TEST};
    int descriptor = FIRST_SLOT + roll(SLOTS), choice = roll(3), start = roll(SPAN), length = roll(SPAN) - SPAN / 3;
    int action = roll(40);
    struct flock lock = {.l_type = (short)choice, .l_whence = (short)roll(3), .l_start = start - 4, .l_len = length};
    if (action < 2 || (action < 20 && fcntl(descriptor, F_GETFD) < 0))
        file_open(descriptor);
    else if (action < 3)
        note("close", descriptor, 0, 0, close(descriptor));
    else if (action < 4)
        note("dup2", descriptor, start, 0, dup2(descriptor, FIRST_SLOT + start % SLOTS));
    else if (action < 6)
        family_change();
    else if (action < 8)
        note("lseek", descriptor, start, 0, lseek(descriptor, start, SEEK_SET));
    else if (action < 9)
        note("ftruncate", descriptor, start, 0, ftruncate(descriptor, start));
    else if (action < 16)
        note("flock", descriptor, choice, 0, flock(descriptor, operations[choice] | LOCK_NB));
    else if (action < 23)
        note("lockf", descriptor, choice, length, lockf(descriptor, commands[choice], length));
    else if (action < 36)
        note("fcntl", descriptor, start, length, fcntl(descriptor, F_SETLK, &lock));
    else
        survey(descriptor);
}

static void game_play(void)
{
    while (game->steps_left > 0) {
        game->steps_left--;
        step();
        int next = roll(SEATS);
        if (game->pids[next] != 0 && roll(2) == 0) {
            sem_post(&game->turn[next]);
            sem_wait(&game->turn[seat]);
        }
    }
    for (int i = 0; i < SEATS; i++)
        sem_post(&game->turn[i]);
    if (seat != 0)
        _exit(0);
}

/* Arguments: the seed, and how many steps. */
int main(int count, char **words)
{
    if (count != 3)
        return 2;
    game = shared_alloc(sizeof *game);
    game->state = (unsigned)atoi(words[1]);
    game->steps_left = atoi(words[2]);
    game->pids[0] = getpid();
    for (int i = 0; i < SEATS; i++)
        sem_init(&game->turn[i], 1, 0);
    descriptors_tidy();
    game_play();
    fwrite(game->text, 1, game->length, stdout);
    return 0;
}
