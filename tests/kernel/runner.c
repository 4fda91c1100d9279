/* Runs the self-tests that are linked in. */
#include "check/selftest.h"

#include "base/string.h"
#include "dev/console.h"

#include <stdbool.h>

struct selftest {
    const char *name;
    bool (*passes)(void);
};

extern const struct selftest selftests_start[], selftests_end[];

int selftest_run(const char *pattern)
{
    int count = 0, failures = 0;
    for (const struct selftest *test = selftests_start; test < selftests_end; test++) {
        if (strstr(test->name, pattern) == NULL)
            continue;
        bool passed = test->passes();
        failures += !passed;
        console_printf(LINK_STDOUT, "%s %d - %s\n", passed ? "ok" : "not ok", ++count, test->name);
    }
    console_printf(LINK_STDOUT, "1..%d\n", count);
    return count == 0 ? 1 : failures;
}
