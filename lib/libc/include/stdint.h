/* Integer types of known width, which the compiler describes. */
#pragma once

#include <features.h>

#ifdef __clang__
#include_next <stdint.h>
#else
#include <stdint-gcc.h>
#endif
