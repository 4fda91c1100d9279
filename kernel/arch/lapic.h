/* Each CPU's local APIC, through which CPUs interrupt each other. Interrupts must be off for all of these. */
#pragma once

#include "arch/cpu.h"

void lapic_init(void);
void lapic_acknowledge(void);
void lapic_send(const struct cpu *cpu, int vector);

/* Resets a CPU, or starts it in real mode at the start of a page below 1 MB. */
void lapic_send_init(uint8_t apic_id);
void lapic_send_startup(uint8_t apic_id, uintptr_t address);

/* Halts all other CPUs for good, even those with interrupts off. */
void lapic_stop_others(void);
