/* GNU's way to print a message with an error's text, and to exit unless the status is 0. */
#pragma once

#include <features.h>

void error(int, int, const char *, ...) __PRINTF(3, 4);
