/* Stretches the 24-bit ACPI timer to 64 bits, and ties the wall clock and the cycle counter to it. */
#include "dev/clock.h"

#include "arch/acpi.h"
#include "dev/rtc.h"

/* It counts at 3.579545 MHz, and so wraps every 4.7 seconds. Each tick reads it. */
enum { TIMER_MASK = 0xFFFFFF, NANOSECONDS_PER_256_COUNTS = 71517 };

static volatile uint64_t counts __attribute__((aligned(8)));
static uint64_t wall_offset, time_at_boot, cycles_at_boot;

uint64_t clock_now(void)
{
    uint64_t before, after;
    do {
        before = counts; /* if this is torn or stale, the swap fails */
        after = before + ((port_read32(acpi.timer_port) - (uint32_t)before) & TIMER_MASK);
    } while (!__sync_bool_compare_and_swap(&counts, before, after));
    return after * NANOSECONDS_PER_256_COUNTS / 256;
}

void clock_init(void)
{
    wall_offset = rtc_seconds() * SECOND;
    time_at_boot = clock_now();
    cycles_at_boot = cycles_now();
    wall_offset -= time_at_boot;
}

uint64_t clock_wall(void)
{
    return clock_now() + wall_offset;
}

uint64_t clock_cycles_to_time(uint64_t cycles)
{
    /* Measured at first use, which spares the boot a calibration delay, and then kept, so that times never go back. */
    static uint32_t cycles_per_millisecond;
    if (cycles_per_millisecond == 0) {
        uint64_t elapsed = cycles_now() - cycles_at_boot;
        uint32_t unset = 0, measured = (uint32_t)(elapsed * 1000 / ((clock_now() - time_at_boot) / MICROSECOND + 1));
        __atomic_compare_exchange_n(&cycles_per_millisecond, &unset, measured | 1, false, __ATOMIC_SEQ_CST,
                                    __ATOMIC_SEQ_CST);
    }
    return cycles / cycles_per_millisecond * MILLISECOND +
           cycles % cycles_per_millisecond * MILLISECOND / cycles_per_millisecond;
}
