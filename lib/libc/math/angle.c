/* Sines and cosines in integer arithmetic. The x87's own know too few digits of pi, and QEMU gives them 53 bits. */
#include "libc/math/angle.h"

#include <math.h>

#include "libc/stdlib/number.h"

#define WINDOW_WORDS 6  /* of 2/pi: enough for the double that lies closest to a multiple of pi/2 */
#define ZERO_WORDS   3  /* before the point, so that the window may start there */
#define SERIES_ORDER 18 /* (pi/4)^20 / 20! is less than 2^-64 */

static const uint32_t two_over_pi[] = {
    0,          0,          0,          0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041,
    0xfe5163ab, 0xdebbc561, 0xb7246e3a, 0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e, 0xe88235f5,
    0x2ebb4484, 0xe99c7026, 0xb45f7e41, 0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b, 0x1ff897ff, 0xde05980f,
    0xef2f118b, 0x5a0a6d1f, 0x6d367ecf, 0x27cb09b7, 0x4f463f66, 0x9e5fea2d, 0x7527bac7, 0xebe5f17b, 0x3d0739f7,
    0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08, 0x56033046, 0xfc7b6bab,
};

#define ONE (1ULL << 63) /* in fixed point */

static const uint64_t inverse_factorials[SERIES_ORDER + 2] = {
    ONE,
    ONE,
    ONE / 2,
    ONE / 6,
    ONE / 24,
    ONE / 120,
    ONE / 720,
    ONE / 5040,
    ONE / 40320,
    ONE / 362880,
    ONE / 3628800,
    ONE / 39916800,
    ONE / 479001600,
    ONE / 6227020800,
    ONE / 87178291200,
    ONE / 1307674368000,
    ONE / 20922789888000,
    ONE / 355687428096000,
    ONE / 6402373705728000,
    ONE / 121645100408832000,
};

/* The 32 bits of 2/pi that follow the first `skipped` after the point. */
static uint32_t two_over_pi_word(int skipped)
{
    const uint32_t *words = &two_over_pi[(skipped + 32 * ZERO_WORDS) / 32];

    return (uint32_t)(((uint64_t)words[0] << 32 | words[1]) >> (32 - (skipped & 31)));
}

/* Payne and Hanek's method: multiply by only those bits of 2/pi that can change the product modulo 4. */
struct angle angle_reduce(double radians)
{
    if (!isfinite(radians))
        return (struct angle){0, radians * 0};
    if (__builtin_fabs(radians) <= M_PI_4)
        return (struct angle){0, radians};

    union extended parts = {radians};
    int exponent = parts.exponent - EXTENDED_BIAS - 63;
    uint32_t product[WINDOW_WORDS] = {0}; /* in whole turns: all of it is after the point, highest word first */
    for (int half = 0; half < 2; half++) {
        uint32_t factor = (uint32_t)(parts.mantissa >> 32 * half);
        uint64_t carry = 0;
        for (int i = WINDOW_WORDS - 1; i >= half; i--) {
            carry += (uint64_t)factor * two_over_pi_word(exponent - 2 + 32 * i) + product[i - half];
            product[i - half] = (uint32_t)carry;
            carry >>= 32;
        }
    }

    /* The top two bits count quarter turns. Reading the others as a signed number rounds to the nearest one. */
    uint64_t high = (uint64_t)product[0] << 32 | product[1], low = (uint64_t)product[2] << 32 | product[3];
    unsigned int quarter_turns = (unsigned int)((high + (1ULL << 61)) >> 62);
    long double rest = ((int64_t)(high << 2) + (int64_t)(low >> 1) * 0x1p-61L) * (M_PIl * 0x1p-65L);
    return parts.is_negative ? (struct angle){-quarter_turns, -rest} : (struct angle){quarter_turns, rest};
}

/* The high half of the product, or at most 2 less. */
static uint64_t multiply_high(uint64_t left, uint64_t right)
{
    uint64_t left_high = left >> 32, right_high = right >> 32;

    return left_high * right_high + (left_high * (uint32_t)right >> 32) + (right_high * (uint32_t)left >> 32);
}

/* Taylor's series: of cos x if the order is even, and of sin x / x if it is odd. */
static long double series_sum(long double x, int order)
{
    union extended parts = {x}, result = {.exponent = EXTENDED_BIAS};
    int shift = 2 * (EXTENDED_BIAS - 1 - parts.exponent);
    uint64_t square = shift >= 0 && shift < 64 ? multiply_high(parts.mantissa, parts.mantissa) >> shift : 0;

    for (; order >= 0; order -= 2)
        result.mantissa = inverse_factorials[order] - multiply_high(square, result.mantissa);
    if (result.mantissa < ONE) {
        result.mantissa <<= 1;
        result.exponent--;
    }
    return result.value;
}

long double angle_sine(struct angle angle)
{
    if (isnan(angle.rest))
        return angle.rest;

    long double value = angle.quarter_turns % 2 == 1 ? series_sum(angle.rest, SERIES_ORDER)
                                                     : series_sum(angle.rest, SERIES_ORDER + 1) * angle.rest;
    return angle.quarter_turns % 4 >= 2 ? -value : value;
}

long double angle_cosine(struct angle angle)
{
    angle.quarter_turns++;
    return angle_sine(angle);
}
