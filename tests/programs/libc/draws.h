/* Seeded random cases, for programs whose output on Latchkey is compared with their output on the host. */
#pragma once

#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PICK(...)       ((const char *const[]){__VA_ARGS__}[below(COUNT_OF(((const char *const[]){__VA_ARGS__})))])

extern uint64_t case_state;

/* Every draw is a statement of its own, since two compilers may evaluate arguments in different orders. */
static inline uint64_t draw(void)
{
    case_state ^= case_state << 13;
    case_state ^= case_state >> 7;
    case_state ^= case_state << 17;
    return case_state;
}

static inline int below(unsigned int limit)
{
    return (int)((uint32_t)(draw() >> 32) % limit);
}

static inline uint64_t bits_of(double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits)
{
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}
