/* The heap behind the malloc family. A pointer that is not a live block ends the program with a message. */
#pragma once

#include <stddef.h>

#include "libc/internal.h"

#define ALIGNMENT 16U /* of every block's data */

/* fork() holds this, so that no other thread is in the middle of changing the heap that the child gets. */
extern struct library_lock heap_lock;

/* `alignment` is a power of two, and `site` is the call that reports name the block after. Sets errno if it fails. */
void *heap_allocate(size_t request, size_t alignment, uintptr_t site);
void heap_free(void *memory);

/* Returns false, with nothing changed, if the block would have to move. */
bool heap_resize(void *memory, size_t request);
size_t heap_usable_size(void *memory);
