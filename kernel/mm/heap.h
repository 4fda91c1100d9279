/* The kernel's heap. It never sleeps, so it may be used under a spinlock. */
#pragma once

#include <stddef.h>

/* A zeroed block, aligned to 16 bytes, or NULL. */
void *heap_alloc(size_t size);

/* NULL is allowed. */
void heap_free(void *block);

/* How many blocks are in use, for leak checks. */
size_t heap_block_count(void);
