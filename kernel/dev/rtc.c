/* Reads the date from the CMOS. */
#include "dev/rtc.h"

#include "arch/x86.h"

enum { INDEX_PORT = 0x70, DATA_PORT = 0x71 };
enum { SECONDS = 0, MINUTES = 2, HOURS = 4, DAY = 7, MONTH = 8, YEAR = 9, STATUS_A = 10, STATUS_B = 11 };
enum { A_UPDATING = 0x80, B_24_HOURS = 0x02, B_BINARY = 0x04, HOURS_AFTERNOON = 0x80 };

static uint8_t read_register(uint8_t index)
{
    port_write8(INDEX_PORT, index);
    return port_read8(DATA_PORT);
}

static uint32_t decode(uint8_t value)
{
    return read_register(STATUS_B) & B_BINARY ? value : value / 16 * 10 + value % 16;
}

static uint64_t read_once(void)
{
    static const uint16_t days_before_month[12] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    while (read_register(STATUS_A) & A_UPDATING)
        spin_pause();

    uint32_t year = 2000 + decode(read_register(YEAR)), month = (decode(read_register(MONTH)) - 1) % 12;
    uint32_t leap_days = (year - (month < 2) - 1968) / 4;
    uint64_t days = (year - 1970) * 365 + leap_days + days_before_month[month] + decode(read_register(DAY)) - 1;
    uint8_t raw_hours = read_register(HOURS);
    uint32_t hours = decode(raw_hours & ~HOURS_AFTERNOON);
    if (!(read_register(STATUS_B) & B_24_HOURS))
        hours = hours % 12 + (raw_hours & HOURS_AFTERNOON ? 12 : 0);
    return ((days * 24 + hours) * 60 + decode(read_register(MINUTES))) * 60 + decode(read_register(SECONDS));
}

uint64_t rtc_seconds(void)
{
    /* The date may change while it is being read. */
    uint64_t earlier, later = read_once();
    do {
        earlier = later;
        later = read_once();
    } while (earlier != later);
    return later;
}
