/* The types and flags of System V shared memory. None of its calls exists: use mmap. */
#pragma once

#include <sys/ipc.h>

#define SHM_RDONLY 010000
#define SHM_R      0400
#define SHM_W      0200

struct shmid_ds {
    struct ipc_perm shm_perm;
    size_t shm_segsz;
    unsigned long shm_nattch;
};
