/* Measures a readers-writer lock: how many readers overlap, and how long each side waits for the other. */
#pragma once

#include "measure.h"
#include "options.h"

#define SIDE_LIMIT 16

enum side { READER, WRITER };

/* The lesson defines these. Each lock function calls wait_begin() at the point where the thread joins the line. */
static void read_lock(void);
static void read_unlock(void);
static void write_lock(void);
static void write_unlock(void);

struct worst {
    int inside;          /* threads of this side inside together */
    int turns_sat_out;   /* turns that the other side finished during one wait */
    double milliseconds; /* of one wait */
};

static int readers = 3, writers = 2, rounds = 10, hold = 1;
static atomic_int inside[2], turns_done[2];
static struct worst worst_by_thread[2][SIDE_LIMIT];
static _Thread_local int turns_before;

static inline void wait_begin(enum side side)
{
    turns_before = turns_done[1 - side];
}

SCAFFOLD void worst_merge(struct worst *worst, struct worst other)
{
    if (other.inside > worst->inside)
        worst->inside = other.inside;
    if (other.turns_sat_out > worst->turns_sat_out)
        worst->turns_sat_out = other.turns_sat_out;
    if (other.milliseconds > worst->milliseconds)
        worst->milliseconds = other.milliseconds;
}

static inline void turns_take(enum side side, long me, void (*lock)(void), void (*unlock)(void))
{
    for (int round = 0; round < rounds; round++) {
        double start = wall_milliseconds();
        lock();
        struct worst now = {++inside[side], turns_done[1 - side] - turns_before, wall_milliseconds() - start};
        assert(inside[1 - side] == 0 && (side == READER || now.inside == 1));
        worst_merge(&worst_by_thread[side][me], now);
        if (hold > 0)
            usleep(hold * 1000);
        turns_done[side]++;
        inside[side]--;
        unlock();
    }
}

static inline void *reader(void *me)
{
    turns_take(READER, (long)me, read_lock, read_unlock);
    return NULL;
}

static inline void *writer(void *me)
{
    turns_take(WRITER, (long)me, write_lock, write_unlock);
    return NULL;
}

SCAFFOLD struct worst worst_of(enum side side)
{
    struct worst worst = {0};
    for (int i = 0; i < (side == READER ? readers : writers); i++)
        worst_merge(&worst, worst_by_thread[side][i]);
    return worst;
}

/* A side starves if one of its waits outlasts a turn for every thread of the other side. */
static inline bool side_starved(enum side side)
{
    return worst_of(side).turns_sat_out > (side == READER ? writers : readers);
}

SCAFFOLD void sides_measure(char *argv[])
{
    static const struct program_option options[] = {
        {"--readers", "threads that read", &readers, .least = 1, .most = SIDE_LIMIT},
        {"--writers", "threads that write", &writers, .least = 1, .most = SIDE_LIMIT},
        {"--rounds", "turns for each", &rounds, .least = 1, .most = 1000000},
        {"--hold", "milliseconds that a turn takes", &hold, .least = 0, .most = 999},
        {0},
    };
    options_parse(argv, options);
    threads_start(reader, readers);
    threads_start(writer, writers);
    threads_join();
    struct worst read = worst_of(READER), write = worst_of(WRITER);
    printf("most readers inside together: %d\n", read.inside);
    printf("longest wait of a reader: %d writes, %.0f ms\n", read.turns_sat_out, read.milliseconds);
    printf("longest wait of a writer: %d reads, %.0f ms\n", write.turns_sat_out, write.milliseconds);
    fflush(stdout);
}
