/* The programmable interval timer, whose tick preempts threads and ends sleeps. */
#pragma once

#include "arch/x86.h"

#define TICK_MICROSECONDS 1000

enum { PIT_HERTZ = 1193182, PIT_COUNTER_PORT = 0x40, PIT_MODE_PORT = 0x43, PIT_REPEAT_16_BIT_COUNT = 0x34 };

/* From 2 to 54,000 microseconds. */
static inline void pit_set_period(uint32_t microseconds)
{
    uint32_t count = (uint32_t)((uint64_t)PIT_HERTZ * microseconds / 1000000);
    port_write8(PIT_MODE_PORT, PIT_REPEAT_16_BIT_COUNT);
    port_write8(PIT_COUNTER_PORT, (uint8_t)count);
    port_write8(PIT_COUNTER_PORT, (uint8_t)(count >> 8));
}
