/* Kernel stacks, each with an unmapped guard page below it. */
#pragma once

#include "mm/paging.h"

#include <stdbool.h>

#define STACK_PAGES     3u
#define STACK_SLOT_SIZE ((STACK_PAGES + 1) * PAGE_SIZE)
#define STACK_LIMIT     ((STACKS_END - USER_END) / STACK_SLOT_SIZE)

/* The top of a stack, or NULL. */
char *stack_alloc(void);

/* The stack stays mapped, as a spare, because unmapping would have to interrupt every CPU. */
void stack_free(char *top);

/* Gives back the pages of all but a few spares. Interrupts must be on. */
void stack_trim(void);

/* The pages that spares hold: free, as far as a leak check goes. */
size_t stack_spare_pages(void);

/* Whether a word at this address can be read, and is on some kernel stack. */
bool stack_contains(uintptr_t address);
