/* The library's ties to the process: standard streams, clocks, the environment, jumps and exit. Compared with Linux. */
#define _GNU_SOURCE
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static void input_echo(void)
{
    char word[8], *line = NULL;
    size_t capacity = 0;
    int number;
    double real;

    printf("%d ", scanf("%d %lf %7s", &number, &real, word));
    printf("%d %g %s %d\n", number, real, word, getchar());
    ungetc('>', stdin);
    printf("[%s]\n", fgets(word, sizeof word, stdin));
    for (ssize_t length; (length = getline(&line, &capacity, stdin)) >= 0;)
        printf("%zd %.20s\n", length, line);
    printf("end %d, error %d\n", feof(stdin), ferror(stdin));
    printf("%d ", fputc('x', stdin));
    printf("%m\n");
}

/* The marks go round the buffer, so their places in the output show when it was written. */
static void buffering_show(void)
{
    static char block[10000];

    for (int i = 0; i < 300; i++) {
        printf("line %d of some that fill the buffer\n", i);
        if (i % 100 == 0)
            assert(write(STDOUT_FILENO, "<mark>", 6) == 6);
    }
    fwrite(memset(block, '#', sizeof block), 1, sizeof block, stdout);
    dprintf(STDOUT_FILENO, "<mark>");
    fflush(NULL);
    setvbuf(stdout, NULL, _IONBF, 0);
    printf("unbuffered");
    dprintf(STDOUT_FILENO, "<mark>\n");
    setvbuf(stdout, block, _IOFBF, sizeof block);
}

static void *lines_print(void *unused)
{
    assert(gettid() == syscall(SYS_gettid));
    for (int i = 0; i < 200; i++) {
        printf("%s %d %s\n", "one", 2, "three");
        flockfile(stdout);
        for (const char *at = "one 2 three\n"; *at != '\0'; at++)
            putchar_unlocked(*at);
        funlockfile(stdout);
    }
    return unused;
}

static void threads_print(void)
{
    pthread_t threads[3];

    for (int i = 0; i < 3; i++)
        assert(pthread_create(&threads[i], NULL, lines_print, NULL) == 0);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
}

static void clocks_check(void)
{
    struct timespec deadline, now;
    struct timeval day, sum;
    struct rusage used;

    for (clockid_t id = CLOCK_REALTIME; id <= CLOCK_MONOTONIC; id++) {
        assert(clock_gettime(id, &deadline) == 0);
        deadline.tv_nsec += deadline.tv_nsec < 990000000 ? 3000000 : 0;
        assert(clock_nanosleep(id, TIMER_ABSTIME, &deadline, NULL) == 0 && clock_gettime(id, &now) == 0);
        assert(now.tv_sec > deadline.tv_sec || now.tv_nsec >= deadline.tv_nsec);
    }
    assert(usleep(100) == 0 && sleep(0) == 0);
    assert(nanosleep(&(struct timespec){0, 1000000000}, NULL) == -1 && errno == EINVAL);
    assert(clock_gettime(99, &now) == -1 && errno == EINVAL);
    time_t earlier = time(NULL);
    assert(gettimeofday(&day, NULL) == 0 && day.tv_sec >= earlier && gmtime(&earlier)->tm_year >= 124);
    timersub(&(day), &((struct timeval){0, 999999}), &sum);
    timeradd(&sum, &((struct timeval){0, 999999}), &sum);
    assert(timercmp(&sum, &day, ==) && clock() >= 0 && getrusage(RUSAGE_SELF, &used) == 0);
    printf("%ld %ld %d\n", sysconf(_SC_PAGESIZE), sysconf(_SC_THREADS), sysconf(_SC_NPROCESSORS_ONLN) > 0);
}

static void environment_show(void)
{
    static char setting[] = "SECOND=2";

    assert(setenv("FIRST", "1", 0) == 0 && setenv("FIRST", "no", 0) == 0 && putenv(setting) == 0);
    printf("%s %s\n", getenv("FIRST"), getenv("SECOND"));
    assert(setenv("SECOND", "two", 1) == 0 && unsetenv("FIRST") == 0 && setenv("A=B", "", 1) == -1);
    printf("%d %s %d\n", getenv("FIRST") == NULL, getenv("SECOND"), getenv("SEC") == NULL);
}

static void jumps_show(void)
{
    static jmp_buf place;
    static int arrivals;
    int value = setjmp(place);

    printf("arrived with %d\n", value);
    if (++arrivals < 3)
        longjmp(place, arrivals == 1 ? 0 : 7);
}

struct item {
    int value;
    TAILQ_ENTRY(item) both;
    STAILQ_ENTRY(item) forwards;
    LIST_ENTRY(item) listed;
};

static void queues_show(void)
{
    TAILQ_HEAD(both_ways, item) tail = TAILQ_HEAD_INITIALIZER(tail);
    STAILQ_HEAD(, item) simple = STAILQ_HEAD_INITIALIZER(simple);
    LIST_HEAD(, item) list = LIST_HEAD_INITIALIZER(list);
    struct item items[6], *item;

    for (int i = 0; i < 5; i++) {
        items[i].value = i;
        TAILQ_INSERT_TAIL(&tail, &items[i], both);
        STAILQ_INSERT_TAIL(&simple, &items[i], forwards);
        LIST_INSERT_HEAD(&list, &items[i], listed);
    }
    for (int i = 0; i < 5; i += 2) {
        TAILQ_REMOVE(&tail, &items[i], both);
        STAILQ_REMOVE(&simple, &items[i], item, forwards);
        LIST_REMOVE(&items[i], listed);
    }
    TAILQ_INSERT_BEFORE(&items[1], &items[4], both);
    TAILQ_INSERT_AFTER(&tail, &items[3], &items[0], both);
    STAILQ_REMOVE_HEAD(&simple, forwards);
    STAILQ_INSERT_TAIL(&simple, &items[2], forwards);
    LIST_INSERT_AFTER(&items[1], &items[2], listed);
    for (item = TAILQ_LAST(&tail, both_ways); item != NULL; item = TAILQ_PREV(item, both_ways, both))
        printf("t%d ", item->value);
    for (item = STAILQ_FIRST(&simple); item != NULL; item = STAILQ_NEXT(item, forwards))
        printf("s%d ", item->value);
    for (item = LIST_FIRST(&list); item != NULL; item = LIST_NEXT(item, listed))
        printf("l%d ", item->value);
}

static void handler_count(void)
{
    static int calls;

    printf("%d ", ++calls);
}

static void handler_register(void)
{
    printf("registers ");
    atexit(handler_count);
}

static __attribute__((destructor)) void farewell(void)
{
    printf("destructor, with no newline");
}

int main(void)
{
    input_echo();
    buffering_show();
    threads_print();
    clocks_check();
    environment_show();
    jumps_show();
    queues_show();
    for (int i = 0; i < 70; i++)
        assert(atexit(i == 40 ? handler_register : handler_count) == 0);
    errno = EAGAIN;
    perror("perror");
    warnx("warning %d", 1);
    errno = ENOENT;
    err(3, "the %s", "end");
}
