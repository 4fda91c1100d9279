/* System V shared memory. */
#pragma once

#include <sys/ipc.h>

#define SHM_RDONLY 010000
#define SHM_R      0400
#define SHM_W      0200

struct shmid_ds {
    struct ipc_perm shm_perm;
    size_t shm_segsz;
};

int shmget(key_t, size_t, int);
void *shmat(int, const void *, int);
int shmdt(const void *);
int shmctl(int, int, struct shmid_ds *);
