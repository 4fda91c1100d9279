/* The battery-backed calendar clock. */
#pragma once

#include <stdint.h>

/* Seconds since 1970, taking the clock to be in UTC and the year to be 2000 to 2099. */
uint64_t rtc_seconds(void);
