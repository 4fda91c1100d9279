/* Monitors of both kinds. They differ in who runs after a signal: under Mesa the signaller, under Hoare the waiter. */
#pragma once

#include "lesson.h"

enum discipline { MESA, HOARE };

struct monitor {
    enum discipline discipline;
    pthread_mutex_t lock; /* a Mesa monitor is just this */
    sem_t door;           /* a Hoare monitor is the rest: newcomers wait here... */
    sem_t urgent;         /* ...and signallers here, ahead of them */
    int signallers;
};

struct condition {
    pthread_cond_t mesa;
    sem_t hoare;
    int waiters;
};

static inline void monitor_init(struct monitor *monitor, enum discipline discipline)
{
    *monitor = (struct monitor){.discipline = discipline, .lock = PTHREAD_MUTEX_INITIALIZER};
    sem_init(&monitor->door, 0, 1);
    sem_init(&monitor->urgent, 0, 0);
}

static inline void condition_init(struct condition *condition)
{
    *condition = (struct condition){.mesa = PTHREAD_COND_INITIALIZER};
    sem_init(&condition->hoare, 0, 0);
}

static inline void monitor_enter(struct monitor *monitor)
{
    if (monitor->discipline == MESA)
        pthread_mutex_lock(&monitor->lock);
    else
        sem_wait(&monitor->door);
}

static inline void monitor_leave(struct monitor *monitor)
{
    if (monitor->discipline == MESA)
        pthread_mutex_unlock(&monitor->lock);
    else
        sem_post(monitor->signallers > 0 ? &monitor->urgent : &monitor->door);
}

static inline void monitor_wait(struct monitor *monitor, struct condition *condition)
{
    if (monitor->discipline == MESA) {
        pthread_cond_wait(&condition->mesa, &monitor->lock);
        return;
    }
    condition->waiters++;
    monitor_leave(monitor);
    sem_wait(&condition->hoare);
    /* The signaller has handed us the monitor, so we do not use the door. */
    condition->waiters--;
}

static inline void monitor_signal(struct monitor *monitor, struct condition *condition)
{
    if (monitor->discipline == MESA) {
        pthread_cond_signal(&condition->mesa);
    } else if (condition->waiters > 0) {
        monitor->signallers++;
        sem_post(&condition->hoare);
        sem_wait(&monitor->urgent);
        monitor->signallers--;
    }
}
