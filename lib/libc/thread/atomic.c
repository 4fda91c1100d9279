/* The functions that the compiler calls for atomic objects that no instruction can handle, such as large structures.
 * Objects of up to 8 bytes never come here from GCC, which uses cmpxchg8b for the largest of them.
 */
#include <stddef.h>
#include <string.h>

#include "libc/internal.h"

/* The compiler keeps these names for its builtins, so the definitions get them from the assembler. */
void large_load(size_t size, void *object, void *result, int order) __asm__("__atomic_load");
void large_store(size_t size, void *object, void *value, int order) __asm__("__atomic_store");
void large_exchange(size_t size, void *object, void *value, void *result, int order) __asm__("__atomic_exchange");
bool large_compare_exchange(size_t size, void *object, void *expected, void *desired, int success_order,
                            int failure_order) __asm__("__atomic_compare_exchange");
bool size_is_lock_free(size_t size, void *object) __asm__("__atomic_is_lock_free");
void exceptions_raise(int exceptions) __asm__("__atomic_feraiseexcept");

/* One lock for all of them makes every operation sequentially consistent, whatever order was asked for. */
static struct library_lock lock;

void large_load(size_t size, void *object, void *result, int order)
{
    large_store(size, result, object, order);
}

void large_store(size_t size, void *object, void *value, int order)
{
    (void)order;
    library_lock_acquire(&lock);
    memmove(object, value, size);
    library_lock_release(&lock);
}

void large_exchange(size_t size, void *object, void *value, void *result, int order)
{
    unsigned char *bytes = object, *new_bytes = value, *old_bytes = result;

    (void)order;
    library_lock_acquire(&lock);
    /* Byte by byte, because `value` and `result` may be the same. */
    for (size_t i = 0; i < size; i++) {
        unsigned char old = bytes[i];
        bytes[i] = new_bytes[i];
        old_bytes[i] = old;
    }
    library_lock_release(&lock);
}

bool large_compare_exchange(size_t size, void *object, void *expected, void *desired, int success_order,
                            int failure_order)
{
    (void)success_order;
    (void)failure_order;
    library_lock_acquire(&lock);
    bool is_equal = memcmp(object, expected, size) == 0;
    if (is_equal)
        memmove(object, desired, size);
    else
        memmove(expected, object, size);
    library_lock_release(&lock);
    return is_equal;
}

bool size_is_lock_free(size_t size, void *object)
{
    (void)object;
    return size == 1 || size == 2 || size == 4 || size == 8;
}

/* After `+=` on an atomic double, this raises the floating-point exceptions of the attempt that succeeded. */
void exceptions_raise(int exceptions)
{
    uint32_t status;

    __asm__ volatile("stmxcsr %0" : "=m"(status));
    status |= (uint32_t)exceptions & 0x3F;
    __asm__ volatile("ldmxcsr %0" : : "m"(status));
}
