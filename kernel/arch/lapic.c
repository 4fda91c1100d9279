/* Drives the local APIC's registers. */
#include "arch/lapic.h"

#include "arch/acpi.h"
#include "arch/trap.h"

enum {
    REGISTER_ID = 0x020,
    REGISTER_PRIORITY = 0x080,
    REGISTER_END_OF_INTERRUPT = 0x0B0,
    REGISTER_SPURIOUS = 0x0F0,
    REGISTER_COMMAND = 0x300,
    REGISTER_DESTINATION = 0x310,
    REGISTER_LINT0 = 0x350,
};

enum {
    ENABLE = 1 << 8,
    DELIVER_NMI = 4 << 8,
    DELIVER_INIT = 5 << 8,
    DELIVER_STARTUP = 6 << 8,
    DELIVER_FROM_PIC = 7 << 8,
    SEND_PENDING = 1 << 12,
    LEVEL_ASSERT = 1 << 14,
    MASKED = 1 << 16,
    ID_SHIFT = 24,
};

static volatile uint32_t *lapic_register(int offset)
{
    return (volatile uint32_t *)(acpi.lapic_address + offset);
}

static void send(uint8_t apic_id, uint32_t command)
{
    while (*lapic_register(REGISTER_COMMAND) & SEND_PENDING)
        spin_pause();
    *lapic_register(REGISTER_DESTINATION) = (uint32_t)apic_id << ID_SHIFT;
    *lapic_register(REGISTER_COMMAND) = command | LEVEL_ASSERT;
}

void lapic_init(void)
{
    struct cpu *cpu = current_cpu();
    cpu->apic_id = (uint8_t)(*lapic_register(REGISTER_ID) >> ID_SHIFT);
    *lapic_register(REGISTER_SPURIOUS) = ENABLE | VECTOR_SPURIOUS;
    *lapic_register(REGISTER_PRIORITY) = 0;
    /* The devices interrupt the first CPU only. */
    *lapic_register(REGISTER_LINT0) = cpu->index == 0 ? DELIVER_FROM_PIC : MASKED;
}

void lapic_acknowledge(void)
{
    *lapic_register(REGISTER_END_OF_INTERRUPT) = 0;
}

void lapic_send(const struct cpu *cpu, int vector)
{
    send(cpu->apic_id, (uint32_t)vector);
}

void lapic_send_init(uint8_t apic_id)
{
    send(apic_id, DELIVER_INIT);
}

void lapic_send_startup(uint8_t apic_id, uintptr_t address)
{
    send(apic_id, DELIVER_STARTUP | address >> 12);
}

void lapic_stop_others(void)
{
    for (int i = 0; i < cpu_count; i++)
        if (&cpus[i] != current_cpu())
            send(cpus[i].apic_id, DELIVER_NMI);
}
