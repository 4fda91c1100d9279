/* The x86 instructions that C cannot say. */
#pragma once

#include "arch/segments.h"

#include <stdbool.h>
#include <stdint.h>

#define CR0_MONITOR_FPU       (1u << 1)
#define CR0_EMULATE_FPU       (1u << 2)
#define CR0_TASK_SWITCHED     (1u << 3)
#define CR0_NATIVE_FPU_ERRORS (1u << 5)
#define CR0_WRITE_PROTECT     (1u << 16)
#define CR0_PAGING            (1u << 31)
#define CR4_LARGE_PAGES       (1u << 4)
#define CR4_SSE               (1u << 9)
#define CR4_SSE_ERRORS        (1u << 10)

#define control_read(name)                                                                                             \
    ({                                                                                                                 \
        uint32_t value_;                                                                                               \
        __asm__ volatile("movl %%" #name ", %0" : "=r"(value_));                                                       \
        value_;                                                                                                        \
    })
#define control_write(name, value) __asm__ volatile("movl %0, %%" #name : : "r"((uint32_t)(value)) : "memory")

static inline bool interrupts_are_on(void)
{
    uint32_t flags;
    __asm__ volatile("pushfl; popl %0" : "=r"(flags));
    return (flags & FLAG_INTERRUPTS) != 0;
}

static inline void interrupts_off(void)
{
    __asm__ volatile("cli" : : : "memory");
}

static inline void interrupts_on(void)
{
    __asm__ volatile("sti" : : : "memory");
}

/* sti takes effect one instruction late, so an interrupt cannot come between it and the halt, and be slept through. */
static inline void interrupts_on_and_halt(void)
{
    __asm__ volatile("sti; hlt" : : : "memory");
}

_Noreturn static inline void halt_forever(void)
{
    for (;;)
        __asm__ volatile("cli; hlt");
}

/* Stores `value` and returns what was there, as one step that no CPU can see the middle of. A full memory barrier. */
static inline uint32_t exchange(volatile uint32_t *word, uint32_t value)
{
    __asm__ volatile("xchgl %0, %1" : "+r"(value), "+m"(*word) : : "memory");
    return value;
}

static inline void spin_pause(void)
{
    __asm__ volatile("pause" : : : "memory");
}

static inline uint64_t cycles_now(void)
{
    uint64_t cycles;
    __asm__ volatile("rdtsc" : "=A"(cycles));
    return cycles;
}

static inline void msr_write(uint32_t number, uint32_t value)
{
    __asm__ volatile("wrmsr" : : "c"(number), "a"(value), "d"(0));
}

static inline uint8_t port_read8(uint16_t port)
{
    uint8_t value;
    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint32_t port_read32(uint16_t port)
{
    uint32_t value;
    __asm__ volatile("inl %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline void port_write8(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

static inline void port_write16(uint16_t port, uint16_t value)
{
    __asm__ volatile("outw %0, %1" : : "a"(value), "Nd"(port));
}
