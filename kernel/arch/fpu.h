/* Each thread's x87 and SSE registers. They are loaded only when the thread uses them: most threads never do. */
#pragma once

#include "arch/cpu.h"

/* As fxsave writes it. */
struct fpu_state {
    uint16_t control;
    uint8_t x87_status[22];
    uint32_t sse_control, sse_control_mask;
    uint8_t registers[480];
} __attribute__((aligned(16)));

/* Rounding to nearest, with every exception masked. */
#define FPU_INITIAL_STATE ((struct fpu_state){.control = 0x037F, .sse_control = 0x1F80})

static inline void fpu_init(void)
{
    control_write(cr4, control_read(cr4) | CR4_SSE | CR4_SSE_ERRORS);
    control_write(cr0,
                  (control_read(cr0) & ~CR0_EMULATE_FPU) | CR0_MONITOR_FPU | CR0_NATIVE_FPU_ERRORS | CR0_TASK_SWITCHED);
}

/* Brings the running thread's `state` up to date, and makes the next use of the FPU trap. Interrupts must be off. */
static inline void fpu_unload(struct cpu *cpu, struct fpu_state *state)
{
    if (!cpu->fpu_is_loaded)
        return;
    __asm__ volatile("fxsave %0" : "=m"(*state));
    control_write(cr0, control_read(cr0) | CR0_TASK_SWITCHED);
    cpu->fpu_is_loaded = false;
}

/* Answers that trap. */
static inline void fpu_load(struct cpu *cpu, const struct fpu_state *state)
{
    __asm__ volatile("clts; fxrstor %0" : : "m"(*state));
    cpu->fpu_is_loaded = true;
}
