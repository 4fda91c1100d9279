/* Producers and consumers share a bounded buffer, on the kernel's own primitives. */
#include "lessons/parts/kernel.h"
#include "lessons/parts/options.h"

#define SIDE_LIMIT (THREAD_LIMIT / 2)
#define SLOT_LIMIT 1024

struct item {
    int producer, number;
};

enum { SEMAPHORE, CONDVAR, SPINLOCK };
static const char *const primitive_names[] = {"semaphore", "condvar", "spinlock", NULL};

static int producers = 2, consumers = 2, slots = 4, items = 20, primitive = SEMAPHORE;

/* The primitive guards all of these. */
static struct item buffer[SLOT_LIMIT];
static int head, count, highest_count;
static int items_taken[SIDE_LIMIT]; /* from each producer */

static void buffer_put(struct item item)
{
    assert(count < slots);
    int slot = (head + count) % slots;
    if (primitive != SPINLOCK)
        sched_yield(); /* gives the others their chance to do wrong, on one CPU too */
    buffer[slot] = item;
    count++;
    if (count > highest_count)
        highest_count = count;
}

static void buffer_take(void)
{
    assert(count > 0);
    struct item item = buffer[head];
    head = (head + 1) % slots;
    count--;
    /* An item that was lost, doubled or overtaken would break the run of numbers. */
    assert(item.number == items_taken[item.producer]);
    items_taken[item.producer]++;
}

/* Each solution has a way in, which waits until the caller's side can go on, and a way out. */
enum side { PRODUCER, CONSUMER };

static lk_handle guard;
static lk_handle may_go[2]; /* what each side sleeps on */

static enum side side_opposite(enum side side)
{
    return side == PRODUCER ? CONSUMER : PRODUCER;
}

static bool side_must_wait(enum side side)
{
    return count == (side == PRODUCER ? slots : 0);
}

static void semaphore_create(void)
{
    guard = MUST(lk_sem_create("buffer", 1));
    may_go[PRODUCER] = MUST(lk_sem_create("empty slots", slots));
    may_go[CONSUMER] = MUST(lk_sem_create("full slots", 0));
}

static void semaphore_enter(enum side side)
{
    MUST(lk_sem_wait(may_go[side]));
    MUST(lk_sem_wait(guard));
}

static void semaphore_leave(enum side side)
{
    MUST(lk_sem_post(guard));
    MUST(lk_sem_post(may_go[side_opposite(side)]));
}

static void condvar_create(void)
{
    guard = MUST(lk_lock_create("buffer"));
    may_go[PRODUCER] = MUST(lk_cond_create("not full"));
    may_go[CONSUMER] = MUST(lk_cond_create("not empty"));
}

static void condvar_enter(enum side side)
{
    MUST(lk_lock_acquire(guard));
    while (side_must_wait(side))
        MUST(lk_cond_wait(may_go[side], guard));
}

static void condvar_leave(enum side side)
{
    MUST(lk_cond_signal(may_go[side_opposite(side)]));
    MUST(lk_lock_release(guard));
}

static void spinlock_create(void)
{
    guard = MUST(lk_spin_create("buffer"));
}

/* A lock alone gives no way to sleep until the buffer changes, so this one polls. */
static void spinlock_enter(enum side side)
{
    MUST(lk_spin_acquire(guard));
    while (side_must_wait(side)) {
        MUST(lk_spin_release(guard));
        sched_yield();
        MUST(lk_spin_acquire(guard));
    }
}

static void spinlock_leave(enum side side __attribute__((unused)))
{
    MUST(lk_spin_release(guard));
}

static const struct {
    void (*create)(void);
    void (*enter)(enum side side);
    void (*leave)(enum side side);
} solutions[] = {
    [SEMAPHORE] = {semaphore_create, semaphore_enter, semaphore_leave},
    [CONDVAR] = {condvar_create, condvar_enter, condvar_leave},
    [SPINLOCK] = {spinlock_create, spinlock_enter, spinlock_leave},
};

static void *producer(void *me)
{
    for (int number = 0; number < items; number++) {
        solutions[primitive].enter(PRODUCER);
        buffer_put((struct item){(int)(long)me, number});
        solutions[primitive].leave(PRODUCER);
    }
    return NULL;
}

static void *consumer(void *me)
{
    for (int left = share_of(producers * items, consumers, (long)me); left > 0; left--) {
        solutions[primitive].enter(CONSUMER);
        buffer_take();
        solutions[primitive].leave(CONSUMER);
    }
    return NULL;
}

static const struct program_option options[] = {
    {"--producers", "threads that put", &producers, .least = 1, .most = SIDE_LIMIT},
    {"--consumers", "threads that take", &consumers, .least = 1, .most = SIDE_LIMIT},
    {"--slots", "size of the buffer", &slots, .least = 1, .most = SLOT_LIMIT},
    {"--items", "items from each producer", &items, .least = 1, .most = 10000000},
    {"--primitive", "what to build on", &primitive, .choices = primitive_names},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    printf("prodcons: producers %d, consumers %d, slots %d, primitive %s\n", producers, consumers, slots,
           primitive_names[primitive]);
    solutions[primitive].create();
    threads_start(producer, producers);
    threads_start(consumer, consumers);
    threads_join();

    assert(count == 0);
    for (int i = 0; i < producers; i++)
        assert(items_taken[i] == items);
    printf("  items passed: %d; most in the buffer at once: %d\n", producers * items, highest_count);
    printf("  ok: every item arrived exactly once, and in its producer's order\n");
    return 0;
}
