/* POSIX semaphores. These calls return 0, or -1 with errno set. */
#pragma once

#include <sys/types.h>

typedef struct {
    int __words[4];
} sem_t;

#define SEM_FAILED ((sem_t *)0)

int sem_init(sem_t *__sem, int __shared, unsigned __value);
int sem_destroy(sem_t *__sem);
int sem_wait(sem_t *__sem);
int sem_trywait(sem_t *__sem);
int sem_timedwait(sem_t *__sem, const struct timespec *__when);
int sem_clockwait(sem_t *__sem, clockid_t __clock, const struct timespec *__when);
int sem_post(sem_t *__sem);
int sem_getvalue(sem_t *__sem, int *__value);

sem_t *sem_open(const char *__name, int __flags, ...);
int sem_close(sem_t *__sem);
int sem_unlink(const char *__name);
