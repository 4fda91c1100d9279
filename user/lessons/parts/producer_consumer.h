/* What the producer/consumer lessons share: the buffer, the options, the trace and the final check. */
#pragma once

#include <ctype.h>

#include "buffer.h"
#include "measure.h"
#include "options.h"

#define SIDE_LIMIT 9 /* so that a thread's name is a letter and a digit */
#define LINE_LIMIT 9

/* A numbered line, before which a thread can be made to pause, and which the trace shows. */
#define LINE(number, statement) (line_reach(number, #statement), statement)

/* The lesson defines these. */
static void put(int item);
static int get(void);

static int producers = 1, consumers = 2, items = 2, is_traced;
static struct buffer buffer = {.slots = 1};

static int pauses[2 * SIDE_LIMIT][LINE_LIMIT + 1]; /* milliseconds, by thread and line */
static long long sums[SIDE_LIMIT];                 /* of what each consumer got */
static _Thread_local int thread_index;             /* the consumers start at SIDE_LIMIT */

/* The trace prints a copy of the buffer, because it also runs where the lesson holds no lock. */
static pthread_mutex_t trace_lock = PTHREAD_MUTEX_INITIALIZER;
static struct buffer traced_buffer;

static inline void trace_print(int line, const char *statement)
{
    pthread_mutex_lock(&trace_lock);
    printf("[");
    for (int i = 0; i < buffer.slots; i++)
        if (i < traced_buffer.count)
            printf(" %d", traced_buffer.items[(traced_buffer.out + i) % buffer.slots]);
        else
            printf(" _");
    int column = thread_index < SIDE_LIMIT ? thread_index : producers + thread_index - SIDE_LIMIT;
    printf(" ]  %*s%c%d:%d %s\n", 8 * column, "", thread_index < SIDE_LIMIT ? 'p' : 'c', thread_index % SIDE_LIMIT + 1,
           line, statement);
    fflush(stdout);
    pthread_mutex_unlock(&trace_lock);
}

SCAFFOLD void line_reach(int line, const char *statement)
{
    if (pauses[thread_index][line] > 0)
        usleep(pauses[thread_index][line] * 1000);
    if (is_traced)
        trace_print(line, statement);
}

SCAFFOLD void trace_update(void)
{
    if (is_traced) {
        pthread_mutex_lock(&trace_lock);
        traced_buffer = buffer;
        pthread_mutex_unlock(&trace_lock);
    }
}

static inline void item_put(int item)
{
    buffer_put(&buffer, item);
    trace_update();
}

static inline int item_get(void)
{
    int item = buffer_get(&buffer);
    trace_update();
    return item;
}

SCAFFOLD void *producer(void *me)
{
    thread_index = (int)(long)me;
    for (int i = 1; i <= items; i++)
        put((int)(long)me * items + i);
    return NULL;
}

SCAFFOLD void *consumer(void *me)
{
    thread_index = SIDE_LIMIT + (int)(long)me;
    sums[(long)me] = 0;
    for (int left = share_of(producers * items, consumers, (long)me); left > 0; left--)
        sums[(long)me] += get();
    return NULL;
}

/* Reads THREAD:LINE:MILLISECONDS, such as c2:1:50. */
SCAFFOLD bool pause_read(const char *text)
{
    if ((text[0] != 'p' && text[0] != 'c') || text[1] < '1' || text[1] > '9' || text[2] != ':' || text[3] < '1' ||
        text[3] > '9' || text[4] != ':' || !isdigit((unsigned char)text[5]))
        return false;
    char *end;
    long milliseconds = strtol(text + 5, &end, 10);
    pauses[(text[0] == 'c' ? SIDE_LIMIT : 0) + text[1] - '1'][text[3] - '0'] = (int)milliseconds;
    return *end == '\0' && milliseconds <= 60000;
}

static inline void workload_parse(char *argv[])
{
    static const struct program_option options[] = {
        {"--producers", "threads that put", &producers, .least = 1, .most = SIDE_LIMIT},
        {"--consumers", "threads that get", &consumers, .least = 1, .most = SIDE_LIMIT},
        {"--slots", "size of the buffer", &buffer.slots, .least = 1, .most = SLOT_LIMIT},
        {"--items", "items from each producer", &items, .least = 1, .most = 1000000},
        {"--pause", "such as c2:1:50, for consumer 2 to pause before line 1 for 50 ms", .reader = pause_read},
        {"--trace", "print the buffer as each thread reaches each numbered line", .value = &is_traced},
        {0},
    };
    options_parse(argv, options);
}

/* Passes the numbers from 1 up through the buffer. */
static inline int workload_run(void)
{
    double start = wall_milliseconds();
    threads_start(producer, producers);
    threads_start(consumer, consumers);
    threads_join();
    long long total = (long long)producers * items, sum = 0;
    for (int i = 0; i < consumers; i++)
        sum += sums[i];
    assert(buffer_is_empty(&buffer) && sum == total * (total + 1) / 2);
    printf("items: %lld; total time: %.2f s\n", total, (wall_milliseconds() - start) / 1000);
    return 0;
}
