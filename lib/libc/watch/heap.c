/* Watches the heap. A block that is handed out again is new memory, and freeing one counts as writing all of it.
 *
 * Programs may replace these functions for the library too, so the linker's --wrap puts us in front of every caller.
 */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "watch.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__real_memalign(size_t alignment, size_t size);
int __real_posix_memalign(void **result, size_t alignment, size_t size);
void __real_free(void *memory);

#define HEADER_FLAGS 7u

/* Returns NULL for memory from another allocator. */
static struct heap_notes *header_of(void *memory)
{
    bool is_ours = (uintptr_t)memory > program_notes.heap_start && (uintptr_t)memory < program_notes.heap_end;

    return is_ours ? (struct heap_notes *)memory - 1 : NULL;
}

static void *block_announce(void *memory, size_t size, uintptr_t pc)
{
    struct heap_notes *header = header_of(memory);

    if (header != NULL)
        header->site = pc;
    if (memory != NULL)
        watch_note(EVENT_ALLOCATE, pc, (uintptr_t)memory, size);
    return memory;
}

static void block_give_up(struct watch_call *call, void *memory)
{
    const struct heap_notes *header = header_of(memory);

    if (header == NULL || address_is_in_library(call->pc))
        return;

    uint32_t size = (header->size & ~HEADER_FLAGS) - sizeof(*header);
    if (size <= program_notes.heap_end - (uintptr_t)memory)
        watch_access(call, EVENT_FREE, memory, size);
}

void *__wrap_malloc(size_t size)
{
    return block_announce(__real_malloc(size), size, CALLER_ADDRESS());
}

void *__wrap_calloc(size_t count, size_t size)
{
    return block_announce(__real_calloc(count, size), count * size, CALLER_ADDRESS());
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return block_announce(__real_aligned_alloc(alignment, size), size, CALLER_ADDRESS());
}

void *__wrap_memalign(size_t alignment, size_t size)
{
    return block_announce(__real_memalign(alignment, size), size, CALLER_ADDRESS());
}

int __wrap_posix_memalign(void **result, size_t alignment, size_t size)
{
    int error = __real_posix_memalign(result, alignment, size);

    if (error == 0)
        block_announce(*result, size, CALLER_ADDRESS());
    return error;
}

void *__wrap_realloc(void *memory, size_t size)
{
    struct watch_call call = WATCH_CALL();

    block_give_up(&call, memory);
    return block_announce(__real_realloc(memory, size), size, call.pc);
}

void __wrap_free(void *memory)
{
    struct watch_call call = WATCH_CALL();

    block_give_up(&call, memory);
    __real_free(memory);
}
