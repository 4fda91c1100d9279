/* Reading integers from text, and their absolute values and quotients. */
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <strings.h>

#include "libc/internal.h"
#include "libc/stdlib/number.h"

/* Returns the number in two's complement, or the nearest limit of a type whose greatest value is given. */
static uint64_t integer_parse(const char *text, char **end, int base, uint64_t greatest, bool is_signed)
{
    const char *at = text;
    uint64_t value = 0;
    bool is_too_large = false;

    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return 0;
    }
    while (isspace(*at))
        at++;
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';
    if ((base == 0 || base == 16) && at[0] == '0' && tolower(at[1]) == 'x' && isxdigit(at[2])) {
        base = 16;
        at += 2;
    } else if (base == 0) {
        base = *at == '0' ? 8 : 10;
    }

    const char *digits = at;
    for (; digit_value(*at) < base; at++)
        is_too_large |= __builtin_mul_overflow(value, (unsigned int)base, &value) ||
                        __builtin_add_overflow(value, (unsigned int)digit_value(*at), &value);
    if (end != NULL)
        *end = (char *)(at > digits ? at : text);

    uint64_t limit = greatest + (is_signed && is_negative);
    if (is_too_large || value > limit) {
        errno = ERANGE;
        return limit;
    }
    return is_negative ? -value : value;
}

long strtol(const char *text, char **end, int base)
{
    return (long)integer_parse(text, end, base, LONG_MAX, true);
}

unsigned long strtoul(const char *text, char **end, int base)
{
    return (unsigned long)integer_parse(text, end, base, ULONG_MAX, false);
}

long long strtoll(const char *text, char **end, int base)
{
    return (long long)integer_parse(text, end, base, LLONG_MAX, true);
}
ALIAS(strtoimax, strtoll);

unsigned long long strtoull(const char *text, char **end, int base)
{
    return integer_parse(text, end, base, ULLONG_MAX, false);
}
ALIAS(strtoumax, strtoull);

/* The names under which glibc 2.38 and later declare them. */
ALIAS(__isoc23_strtol, strtol);
ALIAS(__isoc23_strtoul, strtoul);
ALIAS(__isoc23_strtoll, strtoll);
ALIAS(__isoc23_strtoull, strtoull);

long long atoll(const char *text)
{
    return strtoll(text, NULL, 10);
}

long atol(const char *text)
{
    return strtol(text, NULL, 10);
}

/* A number that does not fit is cut to 32 bits, as on x86-64. */
int atoi(const char *text)
{
    return (int)atoll(text);
}

int abs(int value)
{
    return value < 0 ? -value : value;
}

long labs(long value)
{
    return abs(value);
}

long long llabs(long long value)
{
    return value < 0 ? -value : value;
}
ALIAS(imaxabs, llabs);

div_t div(int dividend, int divisor)
{
    return (div_t){dividend / divisor, dividend % divisor};
}

ldiv_t ldiv(long dividend, long divisor)
{
    return (ldiv_t){dividend / divisor, dividend % divisor};
}

lldiv_t lldiv(long long dividend, long long divisor)
{
    return (lldiv_t){dividend / divisor, dividend % divisor};
}

int ffs(int value)
{
    return __builtin_ffs(value);
}
