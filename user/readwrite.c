/* Readers and writers share a record, on the kernel's own primitives. Readers may be together; a writer is alone. */
#include "lessons/parts/kernel.h"
#include "lessons/parts/options.h"

#define SIDE_LIMIT (THREAD_LIMIT / 2)

/* The first three are the policies of the kernel's readers-writer lock. */
enum { SEMAPHORE = LK_FAIR + 1 };
static const char *const primitive_names[] = {
    [LK_READERS_FIRST] = "readers-first",
    [LK_WRITERS_FIRST] = "writers-first",
    [LK_FAIR] = "fair",
    [SEMAPHORE] = "semaphore",
    NULL,
};

static int readers = 3, writers = 2, rounds = 10, primitive = LK_FAIR;

static lk_handle room;  /* a readers-writer lock, or a semaphore that the readers hold as a group */
static lk_handle tally; /* with semaphores, guards... */
static int group_size;  /* ...this */
static pthread_barrier_t readers_met;

static int record[2]; /* the halves are equal, except in the middle of a write */
static atomic_int readers_inside, writers_inside;

static void read_begin(void)
{
    if (primitive != SEMAPHORE) {
        MUST(lk_rwlock_read(room));
        return;
    }
    MUST(lk_sem_wait(tally));
    if (++group_size == 1)
        MUST(lk_sem_wait(room));
    MUST(lk_sem_post(tally));
}

static void read_end(void)
{
    if (primitive != SEMAPHORE) {
        MUST(lk_rwlock_release(room));
        return;
    }
    MUST(lk_sem_wait(tally));
    if (--group_size == 0)
        MUST(lk_sem_post(room));
    MUST(lk_sem_post(tally));
}

static void *reader(void *unused)
{
    for (int round = 0; round < rounds; round++) {
        read_begin();
        readers_inside++;
        /* Nobody passes this until every reader holds the lock, which proves that they can hold it together. */
        if (round == 0)
            pthread_barrier_wait(&readers_met);
        int first_half = record[0];
        sched_yield(); /* gives the writers their chance to do wrong, on one CPU too */
        assert(writers_inside == 0 && record[1] == first_half);
        readers_inside--;
        read_end();
    }
    return unused;
}

static void *writer(void *unused)
{
    /* A writer that queued any earlier could keep some readers from the meeting. */
    pthread_barrier_wait(&readers_met);
    for (int round = 0; round < rounds; round++) {
        MUST(primitive == SEMAPHORE ? lk_sem_wait(room) : lk_rwlock_write(room));
        writers_inside++;
        record[0]++;
        sched_yield();
        assert(writers_inside == 1 && readers_inside == 0);
        record[1]++;
        writers_inside--;
        MUST(primitive == SEMAPHORE ? lk_sem_post(room) : lk_rwlock_release(room));
    }
    return unused;
}

static const struct program_option options[] = {
    {"--readers", "threads that read", &readers, .least = 1, .most = SIDE_LIMIT},
    {"--writers", "threads that write", &writers, .least = 1, .most = SIDE_LIMIT},
    {"--rounds", "turns for each", &rounds, .least = 1, .most = 10000000},
    {"--primitive", "the lock", &primitive, .choices = primitive_names},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    printf("readwrite: readers %d, writers %d, primitive %s\n", readers, writers, primitive_names[primitive]);
    if (primitive == SEMAPHORE) {
        room = MUST(lk_sem_create("record", 1));
        tally = MUST(lk_sem_create("reader count", 1));
    } else {
        room = MUST(lk_rwlock_create("record", (enum lk_rwlock_policy)primitive));
    }
    pthread_barrier_init(&readers_met, NULL, (unsigned)(readers + writers));
    threads_start(reader, readers);
    threads_start(writer, writers);
    threads_join();

    assert(record[0] == writers * rounds && record[1] == record[0]);
    printf("  reads: %d; writes: %d; readers inside together: %d\n", readers * rounds, record[0], readers);
    printf("  ok: no writer was ever beside anyone\n");
    return 0;
}
