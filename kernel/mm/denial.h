/* Makes chosen allocations fail, so that tests can reach the paths that otherwise need a full memory. */
#pragma once

#include "base/macros.h"

#include <stdbool.h>
#include <stdint.h>

extern _Atomic uint32_t denial_countdown; /* 0 when no allocation is to fail */

/* Denies the `nth` allocation from now, or none for 0, and if `lasts` every later one too.
 * Returns how many were denied under the earlier setting.
 */
int denial_set(uint32_t nth, bool lasts);

bool denial_count_allocation(void);

static inline bool allocation_is_denied(void)
{
    return RARELY(denial_countdown != 0) && denial_count_allocation();
}
