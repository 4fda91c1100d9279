/* strtod and its relatives. The text is taken as an exact fraction, and rounded once, ties to even. */
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "libc/stdlib/number.h"

/* Beyond these, any number is an infinity or zero in every format. */
#define DECIMAL_RANGE  5000
#define EXPONENT_LIMIT 100000000

struct float_format {
    int bits, least_exponent, greatest_exponent; /* as in <float.h> */
    int useful_digits;                           /* later digits can only break a tie */
};

/* The number digits * base^scale * 2^binary_exponent, or a little more if it has a tail. */
struct numeral {
    const char *digits; /* the first that is not zero; there may be a point among them */
    int count, base, scale, binary_exponent;
    bool has_tail;
};

/* Reads an ending such as e-5, if there is one. */
static int exponent_read(const char **text, char letter)
{
    const char *at = *text;
    int exponent = 0;

    if (tolower(*at++) != letter)
        return 0;
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';
    for (; isdigit(*at); *text = ++at)
        if (exponent < EXPONENT_LIMIT)
            exponent = exponent * 10 + (*at - '0');
    return is_negative ? -exponent : exponent;
}

/* Returns the end of the numeral, or NULL if there is none. */
static const char *numeral_read(const char *text, int base, int useful_digits, struct numeral *numeral)
{
    bool has_point = false, has_digits = false;

    *numeral = (struct numeral){.base = base};
    for (; digit_value(*text) < base || (*text == '.' && !has_point); text++) {
        if (*text == '.') {
            has_point = true;
            continue;
        }
        has_digits = true;
        numeral->scale -= has_point;
        if (numeral->count == useful_digits) {
            numeral->scale++;
            numeral->has_tail |= *text != '0';
        } else if ((numeral->count > 0 || *text != '0') && numeral->count++ == 0) {
            numeral->digits = text;
        }
    }
    if (base == 16) {
        numeral->binary_exponent = 4 * numeral->scale + exponent_read(&text, 'p');
        numeral->scale = 0;
    } else {
        numeral->scale += exponent_read(&text, 'e');
    }
    return has_digits ? text : NULL;
}

/* Takes the next bit of a fraction that is less than 1. */
static bool fraction_next_bit(struct big *numerator, const struct big *denominator)
{
    big_multiply_add(numerator, 2, 0);
    return big_try_subtract(numerator, denominator);
}

/* Rounds numerator / denominator * 2^exponent, where the fraction is less than 1 but not 0. */
static long double fraction_round(struct big *numerator, const struct big *denominator, int exponent, bool has_tail,
                                  const struct float_format *format)
{
    int least = format->least_exponent - format->bits; /* the exponent of the smallest subnormal number */
    long double mantissa = 0;
    bool is_odd = false;
    int bits = 0;

    for (; bits < format->bits && exponent > least; exponent--) {
        is_odd = fraction_next_bit(numerator, denominator);
        mantissa = 2 * mantissa + is_odd;
        bits += bits > 0 || is_odd;
    }
    bool has_half = exponent == least || bits > 0 ? fraction_next_bit(numerator, denominator) : false;
    has_tail |= numerator->count > 0;
    if (has_half && (has_tail || is_odd))
        mantissa += 1;

    if ((has_half || has_tail) && mantissa < extended_scale(1, format->bits - 1)) /* it underflowed */
        errno = ERANGE;
    if (extended_scale(mantissa, exponent - format->greatest_exponent) >= 1) {
        errno = ERANGE;
        return __builtin_infl();
    }
    return extended_scale(mantissa, exponent);
}

static long double numeral_value(const struct numeral *numeral, const struct float_format *format)
{
    int magnitude = numeral->count + numeral->scale;

    if (numeral->count == 0)
        return 0;
    if (numeral->base == 10 && abs(magnitude) > DECIMAL_RANGE) {
        errno = ERANGE;
        return magnitude > 0 ? __builtin_infl() : 0;
    }

    size_t room = (size_t)(numeral->count * 5 / 4 + abs(numeral->scale)) / LIMB_DIGITS + 4;
    uint32_t numerator_limbs[room], denominator_limbs[room];
    struct big numerator = {numerator_limbs, 0}, denominator = {denominator_limbs, 0};
    const char *digit = numeral->digits;

    for (int i = 0; i < numeral->count; i++, digit++) {
        digit += *digit == '.';
        big_multiply_add(&numerator, (uint32_t)numeral->base, (uint32_t)digit_value(*digit));
    }
    big_multiply_add(&denominator, 1, 1);
    big_multiply_power(numeral->scale < 0 ? &denominator : &numerator, 10, abs(numeral->scale));

    /* Bring the fraction a little below 1. A decimal digit is worth 3.3219 bits. */
    int shift = (big_digit_count(&numerator) - big_digit_count(&denominator) + 1) * 33219 / 10000 + 2;
    big_multiply_power(shift > 0 ? &denominator : &numerator, 2, abs(shift));
    return fraction_round(&numerator, &denominator, numeral->binary_exponent + shift, numeral->has_tail, format);
}

static const char *nan_end(const char *text)
{
    const char *at = text;

    if (*at++ != '(')
        return text;
    while (isalnum(*at) || *at == '_')
        at++;
    return *at == ')' ? at + 1 : text;
}

static long double float_parse(const char *text, char **end, const struct float_format *format)
{
    const char *at = text, *after = NULL;
    struct numeral numeral;
    long double value = 0;

    while (isspace(*at))
        at++;
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';

    if (strncasecmp(at, "inf", 3) == 0) {
        value = __builtin_infl();
        after = at + (strncasecmp(at, "infinity", 8) == 0 ? 8 : 3);
    } else if (strncasecmp(at, "nan", 3) == 0) {
        value = __builtin_nanl("");
        after = nan_end(at + 3);
    } else {
        if (strncasecmp(at, "0x", 2) == 0)
            after = numeral_read(at + 2, 16, format->bits / 4 + 2, &numeral);
        if (after == NULL)
            after = numeral_read(at, 10, format->useful_digits, &numeral);
        value = numeral_value(&numeral, format);
    }
    if (end != NULL)
        *end = (char *)(after != NULL ? after : text);
    return is_negative && after != NULL ? -value : value;
}

float strtof(const char *text, char **end)
{
    return (float)float_parse(text, end, &(const struct float_format){FLT_MANT_DIG, FLT_MIN_EXP, FLT_MAX_EXP, 120});
}

double strtod(const char *text, char **end)
{
    return (double)float_parse(text, end, &(const struct float_format){DBL_MANT_DIG, DBL_MIN_EXP, DBL_MAX_EXP, 780});
}

long double strtold(const char *text, char **end)
{
    return float_parse(text, end, &(const struct float_format){LDBL_MANT_DIG, LDBL_MIN_EXP, LDBL_MAX_EXP, 11600});
}

double atof(const char *text)
{
    return strtod(text, NULL);
}
