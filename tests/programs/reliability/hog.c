/* Programs that take all there is of something. The shell runs them, and must outlive them. */
#include "leaks.h"

#include <fcntl.h>
#include <sched.h>

enum { ROOM = 1 << 30 };

static void forks(void)
{
    pid_t child;
    int count = 0;
    while ((child = fork()) > 0)
        count++;
    if (child == 0)
        sleep(1000);
    CHECK(count > 20 && (errno == EAGAIN || errno == ENOMEM));
    EXPECT(kill(-1, SIGKILL), 0);
    while (wait(NULL) > 0)
        count--;
    EXPECT(count, 0);
}

static void *doze(void *unused)
{
    sleep(1000);
    return unused;
}

static void threads(void)
{
    pthread_t thread;
    int error;
    while ((error = pthread_create(&thread, NULL, doze, NULL)) == 0)
        continue;
    EXPECT(error, EAGAIN);
}

static void heap(void)
{
    for (char *block; (block = malloc(50000)) != NULL;)
        block[0] = 1;
    EXPECT(errno, ENOMEM);
}

static void objects(void)
{
    int result;
    while ((result = lk_lock_create("one of many")) >= 0)
        continue;
    EXPECT(result, -EMFILE);
}

/* It leaves the file behind. */
static void file(void)
{
    static const char block[16 * PAGE];
    int descriptor = open("large", O_WRONLY | O_CREAT, 0600);
    while (write(descriptor, block, sizeof block) > 0)
        continue;
    EXPECT(errno, ENOSPC);
}

static void touches(void)
{
    for (char *page = pages_map(ROOM, MAP_PRIVATE);; page += PAGE)
        *page = 1;
}

/* Leaves a child that takes the reserve for page faults too, by letting the kernel do the touching, and keeps it. */
static void last_pages(void)
{
    lk_handle is_full = lk_sem_create("memory is full", 0);
    int zeros = open("/dev/zero", O_RDONLY);
    stock_take_first();
    if (fork() != 0) {
        lk_sem_wait(is_full);
        _exit(0);
    }
    sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = 1});
    for (char *page = pages_map(ROOM, MAP_PRIVATE);; usleep(1000)) {
        while (read(zeros, page, 1) == 1)
            page += PAGE;
        lk_sem_post(is_full);
    }
}

static void bomb(void)
{
    static const char message[] = "no fork is left\n";
    atomic_flag *was_said = pages_map(PAGE, MAP_SHARED);
    stock_take_first();
    for (;;)
        if (fork() < 0 && !atomic_flag_test_and_set(was_said))
            CHECK(write(STDOUT_FILENO, message, strlen(message)) > 0);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {CASE(forks), CASE(threads), CASE(heap),       CASE(objects),
                                             CASE(file),  CASE(touches), CASE(last_pages), CASE(bomb)};
    return cases_run(cases, COUNT(cases), argc, argv);
}
