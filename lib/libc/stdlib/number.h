/* What converting numbers from and to text needs: big integers, which make it exact, and the fields of a float. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define LIMB_DIGITS 9
#define LIMB_BASE   1000000000U

/* A natural number in base 10^9, least significant limb first, with no leading zero limb. The caller finds the room. */
struct big {
    uint32_t *limbs;
    int count;
};

/* number = number * factor + addend */
void big_multiply_add(struct big *number, uint32_t factor, uint32_t addend);
void big_multiply_power(struct big *number, uint32_t base, int exponent);

/* Subtracts, unless the result would be negative; returns whether it did. */
bool big_try_subtract(struct big *number, const struct big *amount);
int big_digit_count(const struct big *number);

/* The digit worth 10^place, which is 0 outside the number. */
int big_digit(const struct big *number, int place);

#define EXTENDED_BIAS    16383
#define EXTENDED_SPECIAL 0x7fff /* the exponent of infinities and NaNs */

/* Any float or double is exactly a long double, which is mantissa * 2^(exponent - EXTENDED_BIAS - 63). */
union extended {
    long double value;
    struct {
        uint64_t mantissa;
        unsigned int exponent : 15, is_negative : 1;
    };
};

/* value * 2^exponent, for a whole exponent. */
static inline long double extended_scale(long double value, long double exponent)
{
    __asm__("fscale" : "+t"(value) : "u"(exponent));
    return value;
}

/* The value of a digit in any base up to 36, or 36 for another character. */
static inline int digit_value(int character)
{
    int letter = character | ('a' - 'A');

    if (character >= '0' && character <= '9')
        return character - '0';
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 10 : 36;
}
