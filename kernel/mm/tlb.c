/* The TLB shootdown. Each request takes a ticket, and one reload serves every ticket taken before it. */
#include "mm/tlb.h"

#include "arch/lapic.h"
#include "arch/trap.h"
#include "check/panic.h"
#include "mm/space.h"
#include "sched/thread.h"
#include "sync/irqlock.h"

static void reload(void)
{
    /* A kernel thread has been borrowing the last program's address space, and gives it up here. */
    space_activate(current_thread()->space);
}

void tlb_flush(uint32_t cpu_set)
{
    ASSERT(interrupts_are_on());
    uint32_t tickets[CPU_LIMIT] = {0};
    irqlock_acquire("TLB flush");
    uint32_t self = 1u << current_cpu()->index;
    if (cpu_set & self)
        reload();
    cpu_set &= ~self;
    for (int i = 0; i < cpu_count; i++) {
        if (cpu_set >> i & 1) {
            tickets[i] = ++cpus[i].flushes_asked;
            lapic_send(&cpus[i], VECTOR_FLUSH);
        }
    }
    irqlock_release();

    for (int i = 0; i < cpu_count; i++)
        while ((cpu_set >> i & 1) && (int32_t)(cpus[i].flushes_done - tickets[i]) < 0)
            spin_pause();
}

void tlb_interrupt(void)
{
    struct cpu *cpu = current_cpu();
    uint32_t asked = cpu->flushes_asked;
    reload();
    cpu->flushes_done = asked;
}
