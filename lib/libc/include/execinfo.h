/* For programs that include this header without using it. Latchkey has no backtrace. */
#pragma once

#include <features.h>
