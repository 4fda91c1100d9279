/* Atomic operations. -fsanitize=thread turns each into a call, which has to carry it out as well. */
#include <stddef.h>

#include "watch.h"

static uint32_t order_flags(int order)
{
    static const uint16_t flags[] = {
        [__ATOMIC_CONSUME] = FLAG_ACQUIRE,
        [__ATOMIC_ACQUIRE] = FLAG_ACQUIRE,
        [__ATOMIC_RELEASE] = FLAG_RELEASE,
    };
    uint32_t model = (uint32_t)order & 0xFF; /* the rest marks the __sync builtins, and lock elision */

    return FLAG_ATOMIC | (model <= __ATOMIC_RELEASE ? flags[model] : FLAG_ACQUIRE | FLAG_RELEASE);
}

#define ATOMIC_STEP(access, address, size, order)                                                                      \
    watch_step((struct watch_call[]){                                                                                  \
        WATCH_CALL(.kind = (access), .flags = order_flags(order), .object = (uintptr_t)(address), .other = (size))})

#define UPDATE(bits, name, builtin)                                                                                    \
    uint##bits##_t __tsan_atomic##bits##_##name(volatile uint##bits##_t *address, uint##bits##_t value, int order)     \
    {                                                                                                                  \
        ATOMIC_STEP(EVENT_UPDATE, address, sizeof(value), order);                                                      \
        return builtin(address, value, __ATOMIC_SEQ_CST);                                                              \
    }

/* A failed comparison orders no less than a successful one would have, which can only hide a race. */
#define ATOMICS(bits)                                                                                                  \
    uint##bits##_t __tsan_atomic##bits##_load(const volatile uint##bits##_t *address, int order)                       \
    {                                                                                                                  \
        ATOMIC_STEP(EVENT_READ, address, sizeof(*address), order);                                                     \
        return __atomic_load_n(address, __ATOMIC_SEQ_CST);                                                             \
    }                                                                                                                  \
    void __tsan_atomic##bits##_store(volatile uint##bits##_t *address, uint##bits##_t value, int order)                \
    {                                                                                                                  \
        ATOMIC_STEP(EVENT_WRITE, address, sizeof(value), order);                                                       \
        __atomic_store_n(address, value, __ATOMIC_SEQ_CST);                                                            \
    }                                                                                                                  \
    bool __tsan_atomic##bits##_compare_exchange_strong(volatile uint##bits##_t *address, uint##bits##_t *expected,     \
                                                       uint##bits##_t value, int order, int failure_order)             \
    {                                                                                                                  \
        ATOMIC_STEP(EVENT_UPDATE, address, sizeof(value),                                                              \
                    failure_order == __ATOMIC_RELAXED ? order : __ATOMIC_SEQ_CST);                                     \
        return __atomic_compare_exchange_n(address, expected, value, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);       \
    }                                                                                                                  \
    ALIAS(__tsan_atomic##bits##_compare_exchange_weak, __tsan_atomic##bits##_compare_exchange_strong);                 \
    UPDATE(bits, exchange, __atomic_exchange_n)                                                                        \
    UPDATE(bits, fetch_add, __atomic_fetch_add)                                                                        \
    UPDATE(bits, fetch_sub, __atomic_fetch_sub)                                                                        \
    UPDATE(bits, fetch_and, __atomic_fetch_and)                                                                        \
    UPDATE(bits, fetch_or, __atomic_fetch_or)                                                                          \
    UPDATE(bits, fetch_xor, __atomic_fetch_xor)                                                                        \
    UPDATE(bits, fetch_nand, __atomic_fetch_nand)

ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)

void __tsan_atomic_thread_fence(int order)
{
    struct watch_call call = {.kind = EVENT_FENCE, .flags = order_flags(order), .pc = CALLER_ADDRESS()};

    system_call(SYS_WATCH, (uintptr_t)&call, 0, 0);
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

void __tsan_atomic_signal_fence(int order)
{
    (void)order;
}

/* The compiler leaves atomic structures to these functions, whether or not the program is watched. */

void __real___atomic_load(size_t size, void *object, void *result, int order);
void __real___atomic_store(size_t size, void *object, void *value, int order);
void __real___atomic_exchange(size_t size, void *object, void *value, void *result, int order);
bool __real___atomic_compare_exchange(size_t size, void *object, void *expected, void *value, int order, int failure);

void __wrap___atomic_load(size_t size, void *object, void *result, int order)
{
    ATOMIC_STEP(EVENT_READ, object, size, order);
    __real___atomic_load(size, object, result, order);
}

void __wrap___atomic_store(size_t size, void *object, void *value, int order)
{
    ATOMIC_STEP(EVENT_WRITE, object, size, order);
    __real___atomic_store(size, object, value, order);
}

void __wrap___atomic_exchange(size_t size, void *object, void *value, void *result, int order)
{
    ATOMIC_STEP(EVENT_UPDATE, object, size, order);
    __real___atomic_exchange(size, object, value, result, order);
}

bool __wrap___atomic_compare_exchange(size_t size, void *object, void *expected, void *value, int order, int failure)
{
    ATOMIC_STEP(EVENT_UPDATE, object, size, __ATOMIC_SEQ_CST);
    return __real___atomic_compare_exchange(size, object, expected, value, order, failure);
}
