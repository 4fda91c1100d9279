/* The functions of <math.h>.
 *
 * Each is worked out once, as a long double, and then rounded to the type that was asked for. The eleven spare bits
 * nearly always make that the correctly rounded double.
 */
#include <errno.h>
#include <limits.h>
#include <math.h>

#include "libc/math/angle.h"
#include "libc/stdlib/number.h"

typedef long double real;

/* ln 2 as a sum, whose first part has so few bits that multiplying it by an exponent is exact. */
#define LN2_HIGH 0x0.b17217f7d1cfp0L
#define LN2_LOW  0x0.79abc9e3b39803f3p-48L

#define EXPONENT_RANGE   20000 /* 2 to this power overflows any format */
#define MULTIPLIED_LIMIT 64    /* whole powers up to this are found by multiplying */
#define NEAR_ZERO        0.25L /* up to here, 1 + x would lose bits that matter */

static real absolute(real x)
{
    return __builtin_fabsl(x);
}

static real with_sign(real x, real sign)
{
    return __builtin_copysignl(x, sign);
}

static real square_root(real x)
{
    __asm__("fsqrt" : "+t"(x));
    return x;
}

static real nearest_even(real x)
{
    __asm__("frndint" : "+t"(x));
    return x;
}

static real round_down(real x)
{
    real nearest = nearest_even(x);

    return nearest > x ? nearest - 1 : nearest;
}

static real round_up(real x)
{
    return -round_down(-x);
}

static real round_inwards(real x)
{
    return with_sign(round_down(absolute(x)), x);
}

static real round_half_outwards(real x)
{
    real whole = round_inwards(x);

    return absolute(x - whole) >= 0.5L ? whole + with_sign(1, x) : whole;
}

/* The instructions reduce by at most 2^63 at a time, and set status bit 10 while there is more to do. */
#define REMAINDER_LOOP(instruction, x, y)                                                                              \
    __asm__("1: " instruction "; fnstsw %%ax; testw $0x400, %%ax; jnz 1b" : "+t"(x) : "u"(y) : "ax", "cc")

static real modulo(real x, real y)
{
    REMAINDER_LOOP("fprem", x, y);
    return x;
}

static real nearest_remainder(real x, real y)
{
    REMAINDER_LOOP("fprem1", x, y);
    return x;
}

static real least(real x, real y)
{
    return isnan(x) || y < x ? y : x;
}

static real greatest(real x, real y)
{
    return isnan(x) || y > x ? y : x;
}

static real excess(real x, real y)
{
    return x <= y ? 0 : x - y;
}

static real hypotenuse(real x, real y)
{
    return isinf(x) || isinf(y) ? INFINITY : square_root(x * x + y * y);
}

static real log_2(real x)
{
    real result;

    __asm__("fyl2x" : "=t"(result) : "0"(x), "u"(1.0L) : "st(1)");
    return result;
}

static real log_e(real x)
{
    return log_2(x) * M_LN2l;
}

static real log_10(real x)
{
    return log_2(x) * (M_LN2l / M_LN10l);
}

static real log_of_1_plus(real x)
{
    real result;

    if (!(absolute(x) < NEAR_ZERO))
        return log_e(1 + x);
    __asm__("fyl2xp1" : "=t"(result) : "0"(x), "u"(M_LN2l) : "st(1)");
    return result;
}

/* 2^x - 1, for x from -1 to 1. */
static real exp_2_less_1(real x)
{
    __asm__("f2xm1" : "+t"(x));
    return x;
}

static real exp_2(real x)
{
    if (absolute(x) > EXPONENT_RANGE)
        return x > 0 ? INFINITY : 0;
    return extended_scale(1 + exp_2_less_1(x - nearest_even(x)), nearest_even(x));
}

static real exp_e(real x)
{
    real doublings = nearest_even(x * M_LOG2El);

    if (absolute(doublings) > EXPONENT_RANGE)
        return exp_2(doublings);
    return extended_scale(1 + exp_2_less_1((x - doublings * LN2_HIGH - doublings * LN2_LOW) * M_LOG2El), doublings);
}

static real exp_less_1(real x)
{
    return absolute(x) < 2 * NEAR_ZERO ? exp_2_less_1(x * M_LOG2El) : exp_e(x) - 1;
}

static real whole_power(real x, int exponent)
{
    real result = 1;

    for (; exponent > 0; exponent /= 2, x *= x)
        if (exponent % 2 == 1)
            result *= x;
    return result;
}

static real power(real x, real y)
{
    bool is_whole = nearest_even(y) == y;

    if (x == 1 || (x == -1 && isinf(y)))
        return 1;
    if (is_whole && absolute(y) <= MULTIPLIED_LIMIT)
        return y < 0 ? 1 / whole_power(x, (int)-y) : whole_power(x, (int)y);
    if (x < 0 && !is_whole && !isinf(x))
        return log_2(x); /* no real number */

    bool is_odd = is_whole && nearest_even(y / 2) != y / 2;
    return with_sign(exp_2(y * log_2(absolute(x))), is_odd ? x : 1);
}

static real cube_root(real x)
{
    real root = with_sign(exp_2(log_2(absolute(x)) / 3), x);

    return x == 0 || isinf(x) ? x : root + (x / (root * root) - root) / 3; /* a step of Newton's method */
}

static real tangent(real x)
{
    struct angle angle = angle_reduce((double)x);

    return angle_sine(angle) / angle_cosine(angle);
}

static real sine(real x)
{
    return angle_sine(angle_reduce((double)x));
}

static real cosine(real x)
{
    return angle_cosine(angle_reduce((double)x));
}

static real direction(real y, real x)
{
    __asm__("fpatan" : "+t"(x) : "u"(y) : "st(1)");
    return x;
}

static real arc_tangent(real x)
{
    return direction(x, 1);
}

static real arc_sine(real x)
{
    return direction(x, square_root((1 - x) * (1 + x)));
}

static real arc_cosine(real x)
{
    return direction(square_root((1 - x) * (1 + x)), x);
}

static real hyperbolic_sine(real x)
{
    return (exp_less_1(x) - exp_less_1(-x)) / 2;
}

static real hyperbolic_cosine(real x)
{
    return (exp_e(x) + exp_e(-x)) / 2;
}

static real hyperbolic_tangent(real x)
{
    real shrunk = exp_less_1(-2 * absolute(x));

    return with_sign(shrunk / (shrunk + 2), x);
}

static real inverse_hyperbolic_sine(real x)
{
    return isinf(x) ? x : with_sign(log_of_1_plus(absolute(x) + x * x / (1 + square_root(x * x + 1))), x);
}

static real inverse_hyperbolic_cosine(real x)
{
    return log_of_1_plus(x - 1 + square_root(x - 1) * square_root(x + 1));
}

static real inverse_hyperbolic_tangent(real x)
{
    return (log_of_1_plus(x) - log_of_1_plus(-x)) / 2;
}

static __attribute__((cold, noinline)) void errno_explain(real result, real x, real y)
{
    if (isnan(result) && !isnan(x) && !isnan(y))
        errno = EDOM;
    else if (isinf(result) && isfinite(x) && isfinite(y))
        errno = ERANGE;
}

#define RETURN_CHECKED(type, value, x, y)                                                                              \
    type result = (type)(value);                                                                                       \
    if (!isfinite(result))                                                                                             \
        errno_explain(result, x, y);                                                                                   \
    return result

#define DEFINE_UNARY(type, name, function)                                                                             \
    type name(type x)                                                                                                  \
    {                                                                                                                  \
        RETURN_CHECKED(type, function(x), x, 0);                                                                       \
    }

#define DEFINE_BINARY(type, name, function)                                                                            \
    type name(type x, type y)                                                                                          \
    {                                                                                                                  \
        RETURN_CHECKED(type, function(x, y), x, y);                                                                    \
    }

/* A float goes through the double function, which is as good and makes far less code. */
#define UNARY(name, function)                                                                                          \
    DEFINE_UNARY(double, name, function)                                                                               \
    DEFINE_UNARY(float, name##f, name)
#define BINARY(name, function)                                                                                         \
    DEFINE_BINARY(double, name, function)                                                                              \
    DEFINE_BINARY(float, name##f, name)

/* Rounding a long double's root again could be wrong in the last bit, and SSE has the instruction. */
UNARY(sqrt, __builtin_sqrt)
UNARY(fabs, __builtin_fabs)
UNARY(floor, round_down)
UNARY(ceil, round_up)
UNARY(trunc, round_inwards)
UNARY(round, round_half_outwards)
UNARY(rint, nearest_even)
UNARY(nearbyint, nearest_even)
UNARY(cbrt, cube_root)
UNARY(exp, exp_e)
UNARY(exp2, exp_2)
UNARY(expm1, exp_less_1)
UNARY(log, log_e)
UNARY(log2, log_2)
UNARY(log10, log_10)
UNARY(log1p, log_of_1_plus)
UNARY(sin, sine)
UNARY(cos, cosine)
UNARY(tan, tangent)
UNARY(asin, arc_sine)
UNARY(acos, arc_cosine)
UNARY(atan, arc_tangent)
UNARY(sinh, hyperbolic_sine)
UNARY(cosh, hyperbolic_cosine)
UNARY(tanh, hyperbolic_tangent)
UNARY(asinh, inverse_hyperbolic_sine)
UNARY(acosh, inverse_hyperbolic_cosine)
UNARY(atanh, inverse_hyperbolic_tangent)
BINARY(pow, power)
BINARY(atan2, direction)
BINARY(hypot, hypotenuse)
BINARY(fmod, modulo)
BINARY(remainder, nearest_remainder)
BINARY(fmin, least)
BINARY(fmax, greatest)
BINARY(fdim, excess)
BINARY(copysign, __builtin_copysign)

DEFINE_UNARY(real, sqrtl, square_root)
DEFINE_UNARY(real, fabsl, absolute)
DEFINE_UNARY(real, floorl, round_down)
DEFINE_UNARY(real, ceill, round_up)
DEFINE_UNARY(real, roundl, round_half_outwards)
DEFINE_UNARY(real, expl, exp_e)
DEFINE_UNARY(real, logl, log_e)
DEFINE_UNARY(real, atanl, arc_tangent)
DEFINE_UNARY(real, acosl, arc_cosine)
DEFINE_BINARY(real, powl, power)
DEFINE_BINARY(real, fmodl, modulo)

/* The compiler makes calls to these two out of a sine and a cosine of one angle. */
void sincos(double x, double *sine_result, double *cosine_result)
{
    *sine_result = sin(x);
    *cosine_result = cos(x);
}

void sincosf(float x, float *sine_result, float *cosine_result)
{
    *sine_result = sinf(x);
    *cosine_result = cosf(x);
}

long lround(double x)
{
    return (long)round(x);
}

long lroundf(float x)
{
    return lround(x);
}

long long llround(double x)
{
    return (long long)round(x);
}

long lrint(double x)
{
    return (long)rint(x);
}

double modf(double x, double *whole)
{
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

double ldexp(double x, int exponent)
{
    RETURN_CHECKED(double, extended_scale(x, exponent), x, 0);
}

double scalbn(double x, int exponent)
{
    return ldexp(x, exponent);
}

double frexp(double x, int *exponent)
{
    union extended parts = {x};

    *exponent = x == 0 || !isfinite(x) ? 0 : parts.exponent - EXTENDED_BIAS + 1;
    return ldexp(x, -*exponent);
}
