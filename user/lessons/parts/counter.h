/* Two counters: a precise one under a lock, and a sloppy one that takes that lock only now and then. */
#pragma once

#include "lesson.h"

#define SLOPPY_SLOTS 8

struct counter {
    _Alignas(64) pthread_mutex_t lock; /* a cache line each, so that neighbours do not slow each other */
    long value;
};

static inline void counter_init(struct counter *counter)
{
    pthread_mutex_init(&counter->lock, NULL);
    counter->value = 0;
}

static inline void counter_add(struct counter *counter, long amount)
{
    pthread_mutex_lock(&counter->lock);
    counter->value += amount;
    pthread_mutex_unlock(&counter->lock);
}

static inline long counter_read(struct counter *counter)
{
    pthread_mutex_lock(&counter->lock);
    long value = counter->value;
    pthread_mutex_unlock(&counter->lock);
    return value;
}

/* Each CPU counts in a slot of its own, and moves that to `global` whenever it reaches the threshold. */
struct sloppy_counter {
    struct counter global, locals[SLOPPY_SLOTS];
    long threshold;
};

static inline void sloppy_init(struct sloppy_counter *sloppy, long threshold)
{
    sloppy->threshold = threshold;
    counter_init(&sloppy->global);
    for (int i = 0; i < SLOPPY_SLOTS; i++)
        counter_init(&sloppy->locals[i]);
}

/* A thread's number stands in for its CPU. The slot has a lock because several threads may share it. */
static inline void sloppy_increment(struct sloppy_counter *sloppy, long cpu)
{
    struct counter *local = &sloppy->locals[cpu % SLOPPY_SLOTS];
    pthread_mutex_lock(&local->lock);
    if (++local->value >= sloppy->threshold) {
        counter_add(&sloppy->global, local->value);
        local->value = 0;
    }
    pthread_mutex_unlock(&local->lock);
}

/* Lags behind the truth by less than the threshold for each slot in use. */
static inline long sloppy_read(struct sloppy_counter *sloppy)
{
    return counter_read(&sloppy->global);
}
