/* PTHREAD_PRIO_INHERIT mutexes: a word in the program's memory, with a kernel lock behind it while anybody waits.
 *
 * The word is 0 or the owner's tid, and the library changes it without the kernel. A thread that must wait sets
 * INHERIT_CONTENDED in it first. From then on only the kernel writes it, and so the owner has to come here to unlock.
 */
#pragma once

#include "abi/syscall.h"

/* SYS_INHERIT_LOCK and SYS_INHERIT_UNLOCK. */
int inherit_mutex_lock(const struct address_wait *request);
int inherit_mutex_unlock(uintptr_t word);

/* For a thread that exits, once it has no task. What it holds stays locked, as with any other mutex. */
void inherit_mutexes_abandon(void);
