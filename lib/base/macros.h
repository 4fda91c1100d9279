/* Small arithmetic that C lacks. Arguments may be evaluated twice. */
#pragma once

#define MIN(a, b)       ((a) < (b) ? (a) : (b))
#define MAX(a, b)       ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* `unit` is a power of two. */
#define ROUND_DOWN(value, unit) ((value) & ~((unit)-1))
#define ROUND_UP(value, unit)   ROUND_DOWN((value) + (unit)-1, unit)

#define RARELY(condition) __builtin_expect(!!(condition), 0)
