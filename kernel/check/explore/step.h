/* A step is what a thread does between two switch points. Its places say which other steps it can affect. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "abi/event.h"

/* A place is a space in the high half and an address in the low half. 0 is nowhere. */
enum space {
    SPACE_SHARED = 1, /* by physical address, so that processes agree on it */
    SPACE_HANDLE,
    SPACE_THREAD, /* by number: its end, which a join awaits */
    SPACE_LIBRARY,
    SPACE_KERNEL,
    SPACE_PROCESS, /* plus the number of the process: its private memory */
};

#define PLACE(space, address) ((uint64_t)(space) << 32 | (address))
#define PLACE_CREATION        PLACE(SPACE_KERNEL, 0) /* the order of creation decides threads' numbers */
#define PLACE_SYSTEM          PLACE(SPACE_KERNEL, 1) /* files, pipes, signals and processes */
#define PLACE_INTERRUPTS      PLACE(SPACE_KERNEL, 2)

struct footprint {
    uint64_t place;
    uint64_t second; /* the mutex of a condition wait, or the source of a long copy */
    uint32_t size;
    bool only_reads;
    bool is_global; /* it may affect any step at all */
};

struct step {
    enum event_kind kind;
    uint32_t flags;
    uint32_t pc;
    uint32_t caller;        /* the return address of the function that pc is in, or 0 */
    uint32_t object, other; /* as in struct event */
    uint64_t value;         /* of memory: what it held before the step */
    bool is_resumed;        /* the rest of a call that slept */
    bool has_changed;       /* the memory, once the step has been taken */
    struct footprint footprint;
    struct site *site;
    struct model *awaited; /* the lock, semaphore or thread that must be available, or else the step only blocks */
};

static inline bool places_overlap(uint64_t first, uint32_t first_size, uint64_t second, uint32_t second_size)
{
    return first != 0 && second != 0 && first < second + second_size && second < first + first_size;
}

/* Two steps that do not conflict give the same state in either order. */
static inline bool footprints_conflict(const struct footprint *a, const struct footprint *b)
{
    if (a->is_global || b->is_global)
        return true;
    if (a->only_reads && b->only_reads)
        return false;
    return places_overlap(a->place, a->size, b->place, b->size) ||
           places_overlap(a->second, a->size, b->place, b->size) ||
           places_overlap(a->place, a->size, b->second, b->size) ||
           places_overlap(a->second, a->size, b->second, b->size);
}

static inline bool kind_is_access(enum event_kind kind)
{
    return kind >= EVENT_READ && kind <= EVENT_FREE;
}

static inline uint32_t hash_mix(uint32_t hash, uint32_t word)
{
    hash = (hash ^ word) * 0x9E3779B1u;
    return hash ^ hash >> 15;
}
