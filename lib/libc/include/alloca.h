/* Memory on the caller's stack. */
#pragma once

#define __need_size_t
#include <stddef.h>

#define alloca(size) __builtin_alloca(size)
