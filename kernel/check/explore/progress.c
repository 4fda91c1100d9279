/* Reports progress, and notices Ctrl-C. */
#include "check/explore/progress.h"

#include "dev/clock.h"
#include "dev/console.h"
#include "dev/input.h"

#define REPORT_INTERVAL (200 * MILLISECOND)

struct explore_result progress;

static bool should_stop;

bool progress_continue(void)
{
    static uint64_t next_report;
    uint64_t now = clock_now();

    if (now >= next_report) {
        next_report = now + REPORT_INTERVAL;
        console_write((enum link_type)LINK_PROGRESS, &progress, sizeof(progress));
    }
    if (input_take_stop_request() != STOP_NONE) {
        should_stop = true;
        progress.flags |= RESULT_INTERRUPTED;
    }
    return !should_stop;
}

void progress_resume(void)
{
    should_stop = false;
}
