/* Each process's one timer, which sends SIGALRM. The monitor thread rings them all. */
#pragma once

#include "abi/signal.h"

/* Returns the caller's alarm, and replaces it unless `setting` is NULL. */
struct alarm_setting alarm_swap(const struct alarm_setting *setting);

/* Rings the alarms that are due. Returns when the next one will be, or NO_DEADLINE. Needs process_lock. */
uint64_t alarms_ring(void);
