/* The conversions %f, %e, %g and %a. A number is first written out exactly, and then rounded once, ties to even. */
#include <stdlib.h>
#include <string.h>

#include "libc/stdio/format.h"
#include "libc/stdlib/number.h"

#define DEFAULT_PRECISION 6
#define PRECISION_LIMIT   (1 << 30) /* keeps sums of places from overflowing */
#define SUFFIX_SIZE       8

/* The number digits * 10^scale, and how it is rounded. */
struct decimal {
    struct big digits;
    int scale;
    int raised_place; /* rounding adds one to this place, and clears those below it */
    bool is_raised;
};

static int decimal_digit(const struct decimal *number, int place)
{
    int digit = big_digit(&number->digits, place - number->scale);

    if (!number->is_raised || place > number->raised_place)
        return digit;
    return place == number->raised_place ? digit + 1 : 0;
}

/* The place of the first digit, which is 0 for the number 0. */
static int decimal_top(const struct decimal *number)
{
    int top = number->digits.count == 0 ? 0 : big_digit_count(&number->digits) - 1 + number->scale;

    return number->is_raised && number->raised_place > top ? number->raised_place : top;
}

/* Rounds so that the digits from `last` upwards are the ones to print. */
static void decimal_round(struct decimal *number, int last)
{
    int first_dropped = decimal_digit(number, last - 1);
    bool breaks_tie = decimal_digit(number, last) % 2 == 1;

    for (int place = last - 2; first_dropped == 5 && !breaks_tie && place >= number->scale; place--)
        breaks_tie = decimal_digit(number, place) != 0;
    if (first_dropped < 5 || (first_dropped == 5 && !breaks_tie))
        return;
    while (decimal_digit(number, last) == 9)
        last++;
    number->raised_place = last;
    number->is_raised = true;
}

static bool is_upper(const struct conversion *conversion)
{
    return conversion->letter < 'a';
}

/* Writes an ending such as e+05 into the buffer, and returns where it starts. */
static const char *suffix_write(char buffer[SUFFIX_SIZE], char letter, int exponent, int least_digits)
{
    char *end = buffer + SUFFIX_SIZE - 1;
    char *start = digits_write(end, (uint64_t)abs(exponent), 10, false);

    *end = '\0';
    while (end - start < least_digits)
        *--start = '0';
    *--start = exponent < 0 ? '-' : '+';
    *--start = letter;
    return start;
}

static void decimal_print(struct sink *sink, const struct conversion *conversion, const char *sign,
                          struct decimal *number)
{
    char style = (char)(conversion->letter | ('a' - 'A'));
    int precision = conversion->precision < 0 ? DEFAULT_PRECISION : conversion->precision;

    if (precision > PRECISION_LIMIT)
        precision = PRECISION_LIMIT;
    if (style == 'g' && precision > 0)
        precision--; /* it counts the first digit too */
    decimal_round(number, (style == 'f' ? 0 : decimal_top(number)) - precision);

    int top = decimal_top(number);
    bool has_exponent = style == 'e' || (style == 'g' && (top < -4 || top > precision));
    int units = has_exponent ? top : 0; /* the place that stands before the point */
    int first = top > units ? top : units;
    int last = (style == 'f' ? 0 : top) - precision;
    while (style == 'g' && !conversion->is_alternate && last < units && decimal_digit(number, last) == 0)
        last++;

    char buffer[SUFFIX_SIZE];
    const char *suffix = has_exponent ? suffix_write(buffer, is_upper(conversion) ? 'E' : 'e', top, 2) : "";
    bool has_point = last < units || conversion->is_alternate;
    int padding = field_open(sink, conversion, sign, (size_t)(first - last + 1) + has_point + strlen(suffix));
    for (int place = first; place >= last; place--) {
        char digit_and_point[] = {(char)('0' + decimal_digit(number, place)), '.'};
        sink_put(sink, digit_and_point, place == units && has_point ? 2 : 1);
    }
    sink_put(sink, suffix, strlen(suffix));
    sink_repeat(sink, ' ', padding);
}

/* Prints mantissa * 2^exponent. */
static void finite_print(struct sink *sink, const struct conversion *conversion, const char *sign, uint64_t mantissa,
                         int exponent)
{
    if (mantissa == 0)
        exponent = 0;
    for (; exponent < 0 && mantissa % 2 == 0; exponent++)
        mantissa /= 2;

    /* A factor of 2 or 5 adds less than 0.75 digits, and the mantissa has at most 20. */
    uint32_t limbs[abs(exponent) * 3 / 4 / LIMB_DIGITS + 4];
    struct decimal number = {.digits = {limbs, 0}, .scale = exponent < 0 ? exponent : 0};
    for (int shift = 48; shift >= 0; shift -= 16)
        big_multiply_add(&number.digits, 1 << 16, (uint16_t)(mantissa >> shift));
    big_multiply_power(&number.digits, exponent < 0 ? 5 : 2, abs(exponent)); /* 2^-n is 5^n * 10^-n */
    decimal_print(sink, conversion, sign, &number);
}

/* Prints mantissa * 2^exponent as %a, with the first digit that Linux chooses: one bit, or four of a long double. */
static void hexadecimal_print(struct sink *sink, const struct conversion *conversion, const char *sign,
                              uint64_t mantissa, int exponent)
{
    int fraction_digits = 15;

    if (conversion->size != SIZE_LONG_LONG) {
        int spare_bits = exponent + 11 < -1074 ? -1074 - exponent : 11;
        fraction_digits = 13;
        mantissa = mantissa == 0 ? 0 : mantissa >> spare_bits;
        exponent += spare_bits;
    }
    exponent = mantissa == 0 ? 0 : exponent + 4 * fraction_digits;
    for (; conversion->precision < 0 && fraction_digits > 0 && mantissa % 16 == 0; fraction_digits--)
        mantissa /= 16;
    if (conversion->precision >= 0 && conversion->precision < fraction_digits) {
        int dropped_bits = 4 * (fraction_digits - conversion->precision);
        uint64_t dropped = mantissa << (64 - dropped_bits);
        mantissa >>= dropped_bits;
        mantissa += (dropped | mantissa % 2) > 1ULL << 63;
        fraction_digits = conversion->precision;
    }
    if (mantissa >> 4 * fraction_digits > 15) { /* rounding carried out of the first digit */
        mantissa /= 16;
        exponent += 4;
    }

    char digits[16], buffer[SUFFIX_SIZE];
    memset(digits, '0', sizeof digits);
    digits_write(digits + 1 + fraction_digits, mantissa, 16, is_upper(conversion));
    const char *suffix = suffix_write(buffer, is_upper(conversion) ? 'P' : 'p', exponent, 1);
    const char prefix[] = {sign[0], '0', is_upper(conversion) ? 'X' : 'x', '\0'};
    int zeros = conversion->precision > fraction_digits ? conversion->precision - fraction_digits : 0;
    bool has_point = fraction_digits > 0 || conversion->is_alternate;

    size_t length = 1 + has_point + (size_t)fraction_digits + (size_t)zeros + strlen(suffix);
    int padding = field_open(sink, conversion, sign[0] == '\0' ? prefix + 1 : prefix, length);
    sink_put(sink, (char[]){digits[0], '.'}, 1 + has_point);
    sink_put(sink, digits + 1, (size_t)fraction_digits);
    sink_repeat(sink, '0', zeros);
    sink_put(sink, suffix, strlen(suffix));
    sink_repeat(sink, ' ', padding);
}

void format_float(struct sink *sink, const struct conversion *conversion, long double value)
{
    union extended parts = {value};
    const char sign[] = {parts.is_negative ? '-' : conversion->plus_sign, '\0'};
    int exponent = (parts.exponent == 0 ? 1 : parts.exponent) - EXTENDED_BIAS - 63;

    if (parts.exponent == EXTENDED_SPECIAL) {
        static const char words[2][2][4] = {{"inf", "INF"}, {"nan", "NAN"}};
        struct conversion spaced = *conversion;

        spaced.has_zeros = false;
        int padding = field_open(sink, &spaced, sign, 3);
        sink_put(sink, words[parts.mantissa << 1 != 0][is_upper(conversion)], 3);
        sink_repeat(sink, ' ', padding);
    } else if (conversion->letter == 'a' || conversion->letter == 'A') {
        hexadecimal_print(sink, conversion, sign, parts.mantissa, exponent);
    } else {
        finite_print(sink, conversion, sign, parts.mantissa, exponent);
    }
}
