/* The three ways to pick threads. Each function prepares `run`, which run_perform then carries out. */
#pragma once

#include "check/explore/run.h"

enum following {
    FOLLOW_LOOSELY, /* skips the steps that cannot be taken; for schedules that have been edited */
    FOLLOW_EXACTLY, /* ends with VERDICT_DIVERGED at such a step */
    FOLLOW_AND_PAUSE,
};

/* Takes the given turns. After them each thread runs for as long as it can, within reason. */
void follow_prepare(const struct schedule *schedule, enum following following, uint32_t step_limit);

enum sampling {
    SAMPLE_ANY,
    SAMPLE_PUNCTUAL, /* time passes only when no thread has anything to do */
    SAMPLE_LONG,     /* with few switches, so that a long run's turns can be kept */
};

/* Draws the next schedule at random. */
void sample_seed(uint32_t seed);
void sample_prepare(enum sampling sampling, uint32_t step_limit);

/* Goes through all schedules, or with `reduces` through one of each kind. `nodes` is exhaust_memory_size() bytes. */
size_t exhaust_memory_size(void);
void exhaust_start(void *nodes, bool reduces);
void exhaust_prepare(uint32_t step_limit);

/* Call after each run. Returns whether schedules remain. */
bool exhaust_advance(void);

/* Whether every run so far was followed to its end. */
bool exhaust_was_thorough(void);
