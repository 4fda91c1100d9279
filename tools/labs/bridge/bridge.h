/* A bridge puts a student's primitive in the place of the kernel's, for `latchkey lab run`.
 *
 * The linker sends the kernel's calls of NAME to __wrap_NAME. The student's struct may be any size, so it goes on the
 * heap, and the kernel's struct points to it through its guard, which has no other use now. Objects that were
 * initialised statically, such as the console's lock, stay the kernel's own.
 */
#pragma once

#include "check/panic.h"
#include "mm/heap.h"
#include "solution.h"
#include "sync/spinlock.h"

static const char bridge_mark[] = "the student's";

/* Declares both names that the linker gives to a wrapped function. */
#define BRIDGE(function) typeof(function) __wrap_##function, __real_##function

/* The primitives have no destructors, so the block is never freed. */
static inline void bridge_attach(struct spinlock *guard, const char *name, int setting)
{
    void *object = heap_alloc(solution.object_size);
    if (object == NULL)
        panic("no memory for the student's \"%s\"", name);
    SOLUTION_CALL(SLOT_INIT, (void *, const char *, int), object, name, setting);
    *guard = (struct spinlock){.name = bridge_mark, .holder = object};
}

static inline bool is_bridged(const struct spinlock *guard)
{
    return guard->name == bridge_mark;
}

static inline int bridge_call(enum slot slot, const struct spinlock *guard)
{
    return SOLUTION_CALL(slot, (void *), guard->holder);
}

static inline int bridge_call_until(enum slot slot, const struct spinlock *guard, uint64_t deadline)
{
    return SOLUTION_CALL(slot, (void *, uint64_t), guard->holder, deadline);
}
