/* What the firmware's ACPI tables say about the machine. */
#pragma once

#include "arch/cpu.h"

struct acpi_facts {
    int cpu_count; /* at most CPU_LIMIT are listed; the rest stay off */
    uint8_t apic_ids[CPU_LIMIT];
    uintptr_t lapic_address;
    uint16_t timer_port;
    uint16_t power_port; /* 0 if unknown */
    uint16_t power_off_command;
};

extern struct acpi_facts acpi;

/* Fills in `acpi`, or panics. Paging must still be off: the tables may lie above the memory that the kernel maps. */
void acpi_read(void);
