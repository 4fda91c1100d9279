/* For programs that use the kernel's own primitives, whose calls return a negated error number when they fail. */
#pragma once

#include <latchkey.h>

#include "lesson.h"

/* Gives the call's result, or ends the program with the call's text and its error. */
#define MUST(call) result_check(call, "do " #call)

static inline int result_check(int result, const char *task)
{
    error_check(result < 0 ? -result : 0, task);
    return result;
}
