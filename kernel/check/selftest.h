/* The in-kernel self-tests, which are in tests/kernel. */
#pragma once

/* Runs those whose name contains `pattern`, printing TAP. Returns how many failed. */
int selftest_run(const char *pattern);
