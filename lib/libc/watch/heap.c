/* Watches the heap. A block that is handed out again is new memory, and freeing one counts as writing all of it.
 *
 * The library allocates for the program too, as in strdup, so the linker's --wrap puts us in front of every caller.
 */
#include <stddef.h>
#include <sys/mman.h>

#include "watch.h"

void *__real___libc_heap_allocate(size_t size, size_t alignment, uintptr_t site);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);

#define HEADER_FLAGS 7u

/* Returns NULL for memory from another allocator. */
static struct heap_notes *header_of(void *memory)
{
    bool is_ours = (uintptr_t)memory > program_notes.heap_start && (uintptr_t)memory < program_notes.heap_end;

    return is_ours ? (struct heap_notes *)memory - 1 : NULL;
}

/* 0 if it is not a block at all, which the plain functions will complain of. */
static uint32_t block_size(void *memory)
{
    const struct heap_notes *header = header_of(memory);
    uint32_t size = header != NULL ? (header->size & ~HEADER_FLAGS) - sizeof(*header) : 0;

    return size <= program_notes.heap_end - (uintptr_t)memory ? size : 0;
}

static void *block_announce(void *memory, size_t size, uintptr_t site)
{
    static uintptr_t used_end; /* memory beyond this has no past for the kernel to forget */
    uintptr_t start = (uintptr_t)memory;

    if (header_of(memory) == NULL)
        return memory;
    header_of(memory)->site = site;
    watch_allocation(site, start, size, start < used_end ? block_size(memory) : 0);
    if (start + block_size(memory) > used_end)
        used_end = start + block_size(memory);
    return memory;
}

static void block_give_up(struct watch_call *call, void *memory)
{
    if (!address_is_in_library(call->pc))
        watch_access(call, EVENT_FREE, memory, block_size(memory));
}

void *__wrap___libc_heap_allocate(size_t size, size_t alignment, uintptr_t site)
{
    return block_announce(__real___libc_heap_allocate(size, alignment, site), size, site);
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

/* Only so that reports can name the memory. None of it counts as new, since another process may be using it. */
void *__watched_mmap(void *address, size_t size, int protection, int flags, int descriptor, off_t offset)
{
    void *memory = mmap(address, size, protection, flags, descriptor, offset);

    if (memory != MAP_FAILED)
        watch_allocation(CALLER_ADDRESS(), (uintptr_t)memory, size, 0);
    return memory;
}
