/* Making every CPU forget the translations that it has cached, after a page table has changed. */
#pragma once

#include <stdint.h>

#define ALL_CPUS UINT32_MAX

/* Returns when each CPU in the bit set has reloaded cr3. Interrupts must be on, or two callers could wait for each
 * other. */
void tlb_flush(uint32_t cpu_set);

/* The handler of VECTOR_FLUSH. */
void tlb_interrupt(void);
