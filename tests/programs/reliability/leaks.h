/* Checks that the kernel has as much memory as it had before. */
#pragma once

#include "../../../lib/abi/layout.h"
#include "../../../lib/abi/syscall.h"
#include "../cases.h"

#include <latchkey.h>

enum { PAGE = 4096 };

struct stock {
    int free_pages, blocks;
};

static inline int system_call(int number, uintptr_t first, uintptr_t second)
{
    int result;
    __asm__ volatile("int $0x80" : "=a"(result) : "0"(number), "b"(first), "S"(second) : "memory");
    return result;
}

/* The caller must have touched all of its own pages already. */
static inline struct stock stock_take(void)
{
    return (struct stock){lk_free_pages(), lk_kernel_blocks()};
}

/* A thread's last blocks are freed just after its parent hears of its end. */
static inline void stock_expect(struct stock before)
{
    for (int naps = 0; naps < 30000 && (lk_free_pages() != before.free_pages || lk_kernel_blocks() != before.blocks);
         naps++)
        usleep(1000);
    EXPECT(lk_free_pages(), before.free_pages);
    EXPECT(lk_kernel_blocks(), before.blocks);
}

static inline void stack_touch(void)
{
    volatile char stack[4 * PAGE];
    for (size_t i = 0; i < sizeof stack; i++)
        stack[i] = 0;
}

/* Touches the stack and the static data, so that using them later does not look like a leak. */
static inline struct stock stock_take_first(void)
{
    stack_touch();
    const char *end = (const char *)system_call(SYS_BRK, 0, 0);
    for (const volatile char *page = (const char *)USER_START; page < end; page += PAGE)
        (void)*page;
    return stock_take();
}
