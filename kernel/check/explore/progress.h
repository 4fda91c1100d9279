/* How far the search has come, and whether the user still wants it. */
#pragma once

#include <stdbool.h>

#include "abi/explore.h"

extern struct explore_result progress;

/* Tells the host now and then. Returns false from the moment that it has asked us to stop. */
bool progress_continue(void);

/* What was found is still to be shown, so the request to stop has been dealt with. */
void progress_resume(void);
