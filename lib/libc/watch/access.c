/* The functions that -fsanitize=thread makes the compiler call before each access to memory that may be shared. */
#include "watch.h"

#define CALL_SIZE 4 /* no two calls are closer than this */
#define SITE_BITS 4096

/* In a long loop, the kernel lets a thread make many accesses between two steps. */
static uint32_t credit;

/* Credit is only for code where the thread has been before, so the `total += mine` after the loop is still a step. */
static __thread uint8_t visited[SITE_BITS / 8];

uint32_t watch_step(struct watch_call *call)
{
    call->credit = (uintptr_t)&credit;
    if (credit > 0)
        call->frame = 0; /* the kernel has not seen all that the thread did */

    long reply = system_call(SYS_WATCH, (uintptr_t)call, 0, 0);
    /* Further steps of this call are not where the program's loop comes round. */
    call->frame = 0;
    return reply > 0 ? (uint32_t)reply : 0;
}

uint32_t watch_done(struct watch_call *call, int error)
{
    call->result = call->kind << 16 | (uint32_t)error;
    call->kind = EVENT_DONE;

    long reply = system_call(SYS_WATCH, (uintptr_t)call, 0, 0);
    return reply > 0 ? (uint32_t)reply : 0;
}

/* A fence that orders nothing is the smallest thing to tell. */
bool watch_is_controlled(void)
{
    struct watch_call call = {.kind = EVENT_FENCE};

    return system_call(SYS_WATCH, (uintptr_t)&call, 0, 0) == WATCH_CONTROLLED;
}

void watch_allocation(uintptr_t pc, uintptr_t address, uint32_t size, uint32_t room)
{
    struct watch_call call = {.kind = EVENT_ALLOCATE, .pc = pc, .object = address, .other = size, .value = room};

    system_call(SYS_WATCH, (uintptr_t)&call, 0, 0);
}

static inline bool access_is_private(const volatile void *address, uintptr_t pc)
{
    uint32_t site = (pc - (uintptr_t)__library_end) / CALL_SIZE % SITE_BITS, bit = 1u << site % 8;

    if (credit > 0 && (visited[site / 8] & bit)) {
        credit--;
        return true;
    }
    visited[site / 8] |= (uint8_t)bit;
    return address_is_constant(address);
}

void watch_access(struct watch_call *call, enum event_kind kind, const volatile void *address, uint32_t size)
{
    if (size == 0 || access_is_private(address, call->pc))
        return;
    call->kind = kind;
    call->object = (uintptr_t)address;
    call->other = size;
    watch_step(call);
}

#define HOOK(name, access, size, access_flags)                                                                         \
    void __tsan_##name(void *address)                                                                                  \
    {                                                                                                                  \
        if (!access_is_private(address, CALLER_ADDRESS()))                                                             \
            watch_step((struct watch_call[]){WATCH_CALL(.kind = (access), .flags = (access_flags),                     \
                                                        .object = (uintptr_t)address, .other = (size))});              \
    }

#define HOOKS(size)                                                                                                    \
    HOOK(read##size, EVENT_READ, size, 0)                                                                              \
    HOOK(write##size, EVENT_WRITE, size, 0)                                                                            \
    HOOK(unaligned_read##size, EVENT_READ, size, 0)                                                                    \
    HOOK(unaligned_write##size, EVENT_WRITE, size, 0)                                                                  \
    HOOK(volatile_read##size, EVENT_READ, size, FLAG_VOLATILE)                                                         \
    HOOK(volatile_write##size, EVENT_WRITE, size, FLAG_VOLATILE)

HOOKS(1)
HOOKS(2)
HOOKS(4)
HOOKS(8)
HOOKS(16)

void __tsan_read_range(void *address, uint32_t size)
{
    struct watch_call call = WATCH_CALL();

    watch_access(&call, EVENT_READ, address, size);
}

void __tsan_write_range(void *address, uint32_t size)
{
    struct watch_call call = WATCH_CALL();

    watch_access(&call, EVENT_WRITE, address, size);
}

void __tsan_init(void)
{
}

ALIAS(__tsan_func_entry, __tsan_init);
ALIAS(__tsan_func_exit, __tsan_init);

/* Exit's step comes here, before the streams are flushed: what other threads print until then is part of the output. */
__attribute__((destructor(101))) static void exit_announce(void)
{
    watch_step(&(struct watch_call){.kind = EVENT_EXIT});
}
