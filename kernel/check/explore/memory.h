/* Looks at the memory of the thread that is moving. */
#pragma once

#include "check/explore/step.h"
#include "mm/space.h"
#include "mm/user.h"
#include "sched/thread.h"

static inline bool memory_read(void *to, uintptr_t from, size_t size)
{
    return user_read(to, from, size) == 0;
}

/* The first 8 bytes at most; 0 for a bad address, which the program is about to find out for itself. */
static inline uint64_t memory_value(uintptr_t address, uint32_t size)
{
    uint64_t value = 0;

    return memory_read(&value, address, size < sizeof(value) ? size : sizeof(value)) ? value : 0;
}

/* Shared memory is always mapped, and so lies above the heap. */
static inline uint64_t memory_place(uint32_t process, uintptr_t address, uintptr_t heap_end)
{
    uint32_t entry = address >= heap_end ? space_entry(current_thread()->space, address) : 0;

    if ((entry & PAGE_SHARED) && entry_page(entry) != NULL)
        return PLACE(SPACE_SHARED, (uintptr_t)entry_page(entry) + address % PAGE_SIZE);
    return PLACE(SPACE_PROCESS + process, address);
}
