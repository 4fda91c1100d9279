/* Time. Ticks can be late or lost, so the clock does not count them: it reads the ACPI timer. */
#pragma once

#include <stdint.h>

#define MICROSECOND 1000ull
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND      (1000 * MILLISECOND)

void clock_init(void);

/* Nanoseconds since about power-on, in steps of 280. It never goes back, takes no lock and may be read anywhere. */
uint64_t clock_now(void);

/* Nanoseconds since 1970. */
uint64_t clock_wall(void);

uint64_t clock_cycles_to_time(uint64_t cycles);
