/* Sleeping on a word of a program's memory: all that the kernel does for the pthread library.
 *
 * The library keeps a lock's state in the word and changes it with atomic instructions, so it needs the kernel only to
 * sleep and to wake. Waiting compares the word and joins the queue as one step, which is why no wakeup is lost.
 */
#pragma once

#include "abi/syscall.h"

#include <stdbool.h>

void address_wait_init(void);

/* SYS_ADDRESS_WAIT and SYS_ADDRESS_WAKE. */
int address_wait(const struct address_wait *request);
int address_wake(uintptr_t word, int most);

/* Tells the running program's word from every other: by its page if that is shared, or else by space and address. */
uint64_t address_key(uintptr_t word);

static inline bool key_is_shared(uint64_t key)
{
    return key >> 32 == 0;
}

/* Does task_wait_begin for a request whose kind is valid. */
void address_wait_describe(const struct address_wait *request, uint64_t key);
