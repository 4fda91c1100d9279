/* The malloc family. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "libc/stdlib/heap.h"

REPLACEABLE void *malloc(size_t size)
{
    return heap_allocate(size, ALIGNMENT, CALLER_ADDRESS());
}

REPLACEABLE void free(void *memory)
{
    if (memory != NULL)
        heap_free(memory);
}

static size_t product_or_most(size_t count, size_t size)
{
    return __builtin_mul_overflow(count, size, &size) ? SIZE_MAX : size;
}

REPLACEABLE void *calloc(size_t count, size_t size)
{
    void *memory = heap_allocate(product_or_most(count, size), ALIGNMENT, CALLER_ADDRESS());

    return memory == NULL ? NULL : memset(memory, 0, count * size);
}

REPLACEABLE void *realloc(void *memory, size_t size)
{
    if (memory != NULL && size == 0) {
        heap_free(memory);
        return NULL;
    }
    if (memory != NULL && heap_resize(memory, size))
        return memory;

    void *moved = heap_allocate(size, ALIGNMENT, CALLER_ADDRESS());
    if (memory != NULL && moved != NULL) {
        memcpy(moved, memory, heap_usable_size(memory));
        heap_free(memory);
    }
    return moved;
}

void *reallocarray(void *memory, size_t count, size_t size)
{
    return realloc(memory, product_or_most(count, size));
}

void *aligned_alloc(size_t alignment, size_t size)
{
    if ((alignment & (alignment - 1)) != 0) {
        errno = EINVAL;
        return NULL;
    }
    return heap_allocate(size, alignment, CALLER_ADDRESS());
}
ALIAS(memalign, aligned_alloc);

void *valloc(size_t size)
{
    return heap_allocate(size, PAGE_SIZE, CALLER_ADDRESS());
}

int posix_memalign(void **memory, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0)
        return EINVAL;

    void *aligned = heap_allocate(size, alignment, CALLER_ADDRESS());
    if (aligned == NULL)
        return ENOMEM;
    *memory = aligned;
    return 0;
}

size_t malloc_usable_size(void *memory)
{
    return memory == NULL ? 0 : heap_usable_size(memory);
}
