/* System V semaphores: sets of counters that outlive their processes, and are changed several at once or not at all.
 *
 * One monitor holds them all. Whoever makes a waiter's operations possible carries them out on its behalf. With plain
 * Mesa waiting, a thread that waits for a zero could miss one that has gone again by the time it runs.
 */
#pragma once

#include "abi/file.h"

enum { SET_COUNT_LIMIT = 128, SET_SIZE_LIMIT = 256, SET_OPERATION_LIMIT = 32, SET_VALUE_LIMIT = 32767 };

struct process;

/* semget, semop and semctl. They return as those do, with -errno for an error. */
int semaphore_set_get(int32_t key, int size, uint32_t flags);
int semaphore_set_operate(int id, uintptr_t operations, uint32_t count);
int semaphore_set_control(int id, uintptr_t control);

/* Takes back the changes that an ending process made with SET_UNDO. */
void semaphore_sets_undo(const struct process *process);

/* Removes them all, and starts their ids over. No process may be left. */
void semaphore_sets_reset(void);
