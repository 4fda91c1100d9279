/* Sleep and wakeup as a scheduler offers them: waking a thread that is not asleep does nothing. */
#pragma once

#include "lesson.h"

#define SLEEPER_LIMIT 3

/* Indexed by the number that a lesson gives its thread. */
static atomic_bool is_parked[SLEEPER_LIMIT];
static sem_t parked[SLEEPER_LIMIT];

static inline void parking_init(void)
{
    for (int i = 0; i < SLEEPER_LIMIT; i++)
        sem_init(&parked[i], 0, 0);
}

static inline void park(long me)
{
    is_parked[me] = true;
    sem_wait(&parked[me]);
}

/* Goes to sleep and releases the guard as one step: whoever takes the guard next finds the caller asleep. */
static inline void park_and_unlock(long me, pthread_mutex_t *guard)
{
    is_parked[me] = true;
    pthread_mutex_unlock(guard);
    sem_wait(&parked[me]);
}

static inline void unpark(long thread)
{
    if (atomic_exchange(&is_parked[thread], false))
        sem_post(&parked[thread]);
}
