/* What the kernel keeps for each CPU, and how code finds the one that it runs on. */
#pragma once

#include "arch/x86.h"

#include <stddef.h>

enum { CPU_LIMIT = 8, HELD_SPINLOCK_LIMIT = 8, CACHE_LINE = 64 };

/* The hardware's task-state segment. */
struct task_state {
    uint32_t link, esp0, ss0, unused_rings[4];
    uint32_t cr3, eip, eflags, eax, ecx, edx, ebx, esp, ebp, esi, edi;
    uint32_t es, cs, ss, ds, fs, gs, ldt;
    uint16_t debug_trap, port_map;
};

struct cpu {
    struct cpu *self;
    int index;
    uint8_t apic_id;

    /* Guarded by scheduler_lock. */
    struct thread *thread; /* the one that runs here now */
    struct thread *idle_thread;
    volatile bool should_switch; /* a more deserving thread may be ready */
    bool is_polling;             /* idle, and watching should_switch: it needs no interrupt to notice */
    uint64_t switched_at;        /* in cycles */

    /* Used by this CPU alone, with interrupts off. */
    int irqlock_depth;
    bool interrupts_were_on;  /* before the outermost irqlock_acquire */
    const char *irqlock_name; /* the name given to that one */
    bool is_in_handler;
    bool fpu_is_loaded;          /* the FPU holds the running thread's registers */
    struct address_space *space; /* the one in cr3 */
    int held_count;
    struct spinlock *held[HELD_SPINLOCK_LIMIT];

    _Atomic uint32_t flushes_asked, flushes_done; /* see tlb_flush */

    uint64_t segments[SEGMENT_COUNT];
    uint32_t sysenter_stack[16]; /* sysenter points esp at task.esp0, so a trap right after it pushes here */
    struct task_state task, double_fault_task;
} __attribute__((aligned(CACHE_LINE)));

extern struct cpu cpus[CPU_LIMIT];
extern int cpu_count; /* how many run */

/* Only meaningful while interrupts are off: otherwise the caller may be moved to another CPU at any moment. */
static inline struct cpu *current_cpu(void)
{
    struct cpu *cpu;
    __asm__ volatile("movl %%fs:%c1, %0" : "=r"(cpu) : "i"(offsetof(struct cpu, self)));
    return cpu;
}

/* Right with interrupts on too, because it is one instruction. NULL until this CPU's scheduler starts. */
static inline struct thread *current_thread(void)
{
    struct thread *thread;
    __asm__ volatile("movl %%fs:%c1, %0" : "=r"(thread) : "i"(offsetof(struct cpu, thread)));
    return thread;
}

/* Makes the calling CPU cpus[index]: loads its descriptor tables and sets up sysenter. */
void cpu_init(int index);

/* The name of something that the kernel needs and this CPU lacks, or NULL. */
const char *cpu_missing_feature(void);

/* It takes effect when a segment register is next loaded from this descriptor. */
static inline void segment_set_base(uint64_t *segment, uintptr_t base)
{
    uint8_t *descriptor = (uint8_t *)segment;
    *(uint16_t *)(descriptor + 2) = (uint16_t)base;
    descriptor[4] = (uint8_t)(base >> 16);
    descriptor[7] = (uint8_t)(base >> 24);
}

/* Points gs at a thread's thread-local storage. Interrupts must be off. */
static inline void cpu_load_tls(struct cpu *cpu, uintptr_t base)
{
    segment_set_base(&cpu->segments[TLS_SEGMENT / 8], base);
    __asm__ volatile("movl %0, %%gs" : : "r"(TLS_SEGMENT) : "memory");
}
