/* The search: which schedules to run, how long to let each go on, and when to stop. */
#pragma once

#include "check/explore/shrink.h"

/* Leaves the worst failure in `worst`, whose verdict is VERDICT_OK if there is none, and the counts in `progress`. */
void search(struct finding *worst);
