/* How a watched program tells the kernel what it is about to do, so that the kernel can let another thread go first.
 *
 * A function __watched_NAME here takes the place of NAME in a watched program: see build.mk. The library's own calls
 * still reach the plain function, so each call of the library is one step however it is written.
 */
#pragma once

#include <pthread.h>

#include "abi/event.h"
#include "libc/internal.h"

/* Describes the program's call of the function that this stands in. All the program's registers are saved just below
 * that function's frame pointer, where the kernel looks to see whether a loop has come back to the same state.
 */
#define WATCH_CALL(...)                                                                                                \
    (__builtin_unwind_init(), (struct watch_call){.pc = CALLER_ADDRESS(),                                              \
                                                  .caller = (*(uintptr_t **)__builtin_frame_address(0))[1],            \
                                                  .frame = (uintptr_t)__builtin_frame_address(0) - 3 * sizeof(void *), \
                                                  __VA_ARGS__})

/* Returns when it is this thread's turn to take the step. */
uint32_t watch_step(struct watch_call *call);

uint32_t watch_done(struct watch_call *call, int error);
bool watch_is_controlled(void);

/* Accesses to the first `room` bytes are forgotten. That may be more than the `size` that was asked for. */
void watch_allocation(uintptr_t pc, uintptr_t address, uint32_t size, uint32_t room);

/* A step that reads or writes memory, unless no other thread could tell. */
void watch_access(struct watch_call *call, enum event_kind kind, const volatile void *address, uint32_t size);

/* Reads a string of at most `limit` bytes, in steps. Returns its length. */
uint32_t watch_string(struct watch_call *call, const char *string, uint32_t limit);

int __watched_pthread_create(pthread_t *id, const pthread_attr_t *attr, void *(*routine)(void *), void *argument);

extern const char __library_start[], __library_end[], __data_start[];

static inline bool address_is_in_library(uintptr_t address)
{
    return address >= (uintptr_t)__library_start && address < (uintptr_t)__library_end;
}

static inline bool address_is_constant(const volatile void *address)
{
    return (uintptr_t)address >= (uintptr_t)__library_start && (uintptr_t)address < (uintptr_t)__data_start;
}
