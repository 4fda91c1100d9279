/* Sets up one CPU: its segments, its two hardware tasks, the interrupt table and sysenter. */
#include "arch/cpu.h"

#include "abi/syscall.h"
#include "arch/trap.h"
#include "mm/paging.h"

enum {
    PRESENT = 0x80,
    RING_3 = 0x60,
    TYPE_CODE = 0x1B,
    TYPE_DATA = 0x13,
    TYPE_TASK = 0x09,
    TYPE_TASK_GATE = 0x05,
    TYPE_INTERRUPT_GATE = 0x0E, /* turns interrupts off on the way in */
    SIZE_4_GB = 0xCF,           /* 32-bit, counted in pages, and the top of the limit */
};

enum { MSR_SYSENTER_CS = 0x174, MSR_SYSENTER_ESP = 0x175, MSR_SYSENTER_EIP = 0x176 };

struct table_pointer {
    uint16_t limit;
    const void *base;
} __attribute__((packed));

struct cpu cpus[CPU_LIMIT];
int cpu_count = 1;

static uint64_t gates[VECTOR_COUNT];

/* A kernel stack that overflows cannot take the fault, so the double fault switches to a task with its own stack. */
static uint32_t double_fault_stacks[CPU_LIMIT][1024];

static uint64_t segment(const void *base, uint16_t limit, uint8_t type, uint8_t size)
{
    uint64_t address = (uintptr_t)base;
    return limit | (address & 0xFFFFFF) << 16 | (uint64_t)(PRESENT | type) << 40 | (uint64_t)size << 48 |
           address >> 24 << 56;
}

static uint64_t flat_segment(const void *base, uint8_t type)
{
    return segment(base, 0xFFFF, type, SIZE_4_GB);
}

static uint64_t gate(uint32_t selector, void (*entry)(void), uint8_t type)
{
    uint64_t address = (uintptr_t)entry;
    return (address & 0xFFFF) | selector << 16 | (uint64_t)(PRESENT | type) << 40 | address >> 16 << 48;
}

static void fill_gates(void)
{
    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        bool is_for_programs = vector == SYSCALL_VECTOR || vector == VECTOR_BREAKPOINT;
        gates[vector] = gate(KERNEL_CODE, trap_entries[vector], TYPE_INTERRUPT_GATE | (is_for_programs ? RING_3 : 0));
    }
    gates[VECTOR_DEBUG] = gate(KERNEL_CODE, debug_entry, TYPE_INTERRUPT_GATE);
    gates[VECTOR_NMI] = gate(KERNEL_CODE, nmi_entry, TYPE_INTERRUPT_GATE);
    gates[VECTOR_DOUBLE_FAULT] = gate(DOUBLE_FAULT_TASK, NULL, TYPE_TASK_GATE);
}

static void fill_tasks(struct cpu *cpu)
{
    /* A port map that lies past the end of the segment gives programs no ports. */
    cpu->task = (struct task_state){.ss0 = KERNEL_DATA, .port_map = sizeof cpu->task};
    cpu->double_fault_task = (struct task_state){
        .cr3 = (uintptr_t)kernel_directory,
        .eip = (uintptr_t)trap_double_fault,
        .eflags = FLAG_RESERVED,
        .esp = (uintptr_t)double_fault_stacks[cpu->index] + sizeof double_fault_stacks[0] - 16,
        .cs = KERNEL_CODE,
        .ss = KERNEL_DATA,
        .ds = USER_DATA,
        .es = USER_DATA,
        .fs = CPU_SEGMENT,
        .port_map = sizeof cpu->task,
    };
}

static void load_segments(struct cpu *cpu)
{
    cpu->segments[KERNEL_CODE / 8] = flat_segment(NULL, TYPE_CODE);
    cpu->segments[KERNEL_DATA / 8] = flat_segment(NULL, TYPE_DATA);
    cpu->segments[USER_CODE / 8] = flat_segment(NULL, TYPE_CODE | RING_3);
    cpu->segments[USER_DATA / 8] = flat_segment(NULL, TYPE_DATA | RING_3);
    cpu->segments[CPU_SEGMENT / 8] = flat_segment(cpu, TYPE_DATA | RING_3);
    cpu->segments[TLS_SEGMENT / 8] = flat_segment(NULL, TYPE_DATA | RING_3);
    cpu->segments[MAIN_TASK / 8] = segment(&cpu->task, sizeof cpu->task - 1, TYPE_TASK, 0);
    cpu->segments[DOUBLE_FAULT_TASK / 8] = segment(&cpu->double_fault_task, sizeof cpu->task - 1, TYPE_TASK, 0);

    struct table_pointer table = {sizeof cpu->segments - 1, cpu->segments};
    __asm__ volatile("lgdt %0; ljmp %1, $1f; 1:" : : "m"(table), "i"(KERNEL_CODE) : "memory");
    __asm__ volatile("movl %0, %%ss" : : "r"(KERNEL_DATA));
    __asm__ volatile("movl %0, %%ds; movl %0, %%es" : : "r"(USER_DATA));
    __asm__ volatile("movl %0, %%fs" : : "r"(CPU_SEGMENT));
    __asm__ volatile("lldt %w0; ltr %w1" : : "r"(0), "r"(MAIN_TASK));
}

void cpu_init(int index)
{
    struct cpu *cpu = &cpus[index];
    cpu->self = cpu;
    cpu->index = index;
    fill_tasks(cpu);
    load_segments(cpu);

    if (index == 0)
        fill_gates();
    struct table_pointer table = {sizeof gates - 1, gates};
    __asm__ volatile("lidt %0" : : "m"(table) : "memory");

    if (cpu_missing_feature() == NULL) {
        msr_write(MSR_SYSENTER_CS, KERNEL_CODE);
        msr_write(MSR_SYSENTER_ESP, (uintptr_t)&cpu->task.esp0);
        msr_write(MSR_SYSENTER_EIP, (uintptr_t)sysenter_entry);
    }
}

const char *cpu_missing_feature(void)
{
    static const char *const needed[32] = {
        [3] = "4 MB pages", [4] = "rdtsc", [9] = "a local APIC", [11] = "sysenter", [24] = "fxsave", [26] = "SSE2",
    };
    uint32_t leaf = 1, features;
    __asm__("cpuid" : "+a"(leaf), "=d"(features) : : "ebx", "ecx");
    for (int bit = 0; bit < 32; bit++)
        if (needed[bit] != NULL && !(features >> bit & 1))
            return needed[bit];
    return NULL;
}
