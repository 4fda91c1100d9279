/* Wakes the other CPUs with INIT and STARTUP, and takes each as far as its scheduler. */
#include "arch/smp.h"

#include "arch/acpi.h"
#include "arch/fpu.h"
#include "arch/lapic.h"
#include "base/string.h"
#include "check/panic.h"
#include "dev/clock.h"
#include "mm/paging.h"
#include "sched/scheduler.h"

enum { START_PAGE = 0x8000 }; /* the page allocator leaves the first megabyte alone */

#define STARTUP_INTERVAL (10 * MILLISECOND)
#define STARTUP_PATIENCE (30 * SECOND)

extern const char secondary_start[], secondary_end[];
void *secondary_stack_top; /* read by boot/secondary.S */

static uint32_t boot_stacks[CPU_LIMIT][512]; /* used until scheduler_start */

_Noreturn void secondary_main(void)
{
    cpu_init(cpu_count);
    paging_turn_on();
    fpu_init();
    lapic_init();
    scheduler_add_cpu();
    __atomic_add_fetch(&cpu_count, 1, __ATOMIC_SEQ_CST);
    scheduler_start();
}

static void start_cpu(uint8_t apic_id)
{
    int index = cpu_count;
    secondary_stack_top = boot_stacks[index] + sizeof boot_stacks[0] / sizeof(uint32_t);
    lapic_send_init(apic_id);

    /* Old CPUs miss a STARTUP that comes too soon after INIT. A running CPU ignores one, so repeat rather than wait. */
    uint64_t began = clock_now(), next_startup = began;
    while (__atomic_load_n(&cpu_count, __ATOMIC_SEQ_CST) == index) {
        uint64_t now = clock_now();
        if (now >= next_startup) {
            lapic_send_startup(apic_id, START_PAGE);
            next_startup = now + STARTUP_INTERVAL;
        }
        if (now - began > STARTUP_PATIENCE)
            panic("the CPU with APIC id %d did not start", apic_id);
        spin_pause();
    }
}

void smp_start(void)
{
    memcpy((void *)START_PAGE, secondary_start, (size_t)(secondary_end - secondary_start));
    for (int i = 0; i < acpi.cpu_count && cpu_count < CPU_LIMIT; i++)
        if (acpi.apic_ids[i] != cpus[0].apic_id)
            start_cpu(acpi.apic_ids[i]);
}
