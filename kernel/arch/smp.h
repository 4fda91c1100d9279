/* Starting the other CPUs. */
#pragma once

/* Starts each CPU that ACPI lists, one at a time, and returns when all of them are up. For the first CPU, at boot. */
void smp_start(void);
