/* Copies to and from the running program's memory: the only way that the kernel follows a program's pointers.
 * All return -EFAULT for a bad address. None sleeps, so they may be used under a spinlock.
 */
#pragma once

#include "abi/errno.h"
#include "abi/layout.h"
#include "arch/trap.h"

#include <stddef.h>

/* In user_copy.S. */
int user_copy(void *to, const void *from, size_t length);
extern const char user_copy_failed[];

static inline bool user_range_is_valid(uintptr_t address, size_t length)
{
    return length == 0 || (address >= USER_START && address < USER_END && length <= USER_END - address);
}

static inline int user_read(void *to, uintptr_t from, size_t length)
{
    return user_range_is_valid(from, length) ? user_copy(to, (const void *)from, length) : -EFAULT;
}

static inline int user_write(uintptr_t to, const void *from, size_t length)
{
    return user_range_is_valid(to, length) ? user_copy((void *)to, from, length) : -EFAULT;
}

/* Returns the string's length, or -ENAMETOOLONG if it and its NUL do not fit in `size`. */
static inline int user_read_string(char *to, uintptr_t from, size_t size)
{
    for (size_t length = 0; length < size; length++) {
        if (user_read(&to[length], from + length, 1) < 0)
            return -EFAULT;
        if (to[length] == '\0')
            return (int)length;
    }
    return -ENAMETOOLONG;
}

/* Whether the kernel faulted inside one of these. If the fault cannot be mended, resume at user_copy_failed. */
static inline bool user_copy_was_running(const struct trap_frame *frame)
{
    return frame->eip >= (uintptr_t)user_copy && frame->eip < (uintptr_t)user_copy_failed;
}
