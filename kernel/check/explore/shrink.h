/* Makes a schedule simpler, for as long as it still gives the same result. */
#pragma once

#include "check/explore/run.h"

/* A schedule that has been run, and what came of it. */
struct finding {
    struct schedule schedule;
    enum verdict verdict;
    uint32_t failed_pc;
    uint32_t output_hash;
    uint32_t step_limit;
    uint32_t steps, preemptions, actor_count;
    bool is_late;
};

/* Copies the run that has just ended. */
void finding_keep(struct finding *finding);

/* Gives up after `work` steps in all. `scratch` has room for TURN_LIMIT turns. */
void shrink(struct finding *finding, struct turn *scratch, uint32_t work);
