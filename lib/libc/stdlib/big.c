/* Arithmetic on big natural numbers. */
#include "libc/stdlib/number.h"

static const uint32_t powers_of_ten[LIMB_DIGITS] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};

void big_multiply_add(struct big *number, uint32_t factor, uint32_t addend)
{
    uint32_t carry = addend;

    for (int i = 0; i < number->count; i++) {
        uint64_t product = (uint64_t)number->limbs[i] * factor + carry;
        /* The quotient fits 32 bits, which the compiler cannot know: it would call a slow routine. */
        __asm__("divl %3" : "=a"(carry), "=d"(number->limbs[i]) : "A"(product), "r"(LIMB_BASE) : "cc");
    }
    for (; carry > 0; carry /= LIMB_BASE)
        number->limbs[number->count++] = carry % LIMB_BASE;
}

void big_multiply_power(struct big *number, uint32_t base, int exponent)
{
    while (exponent > 0) {
        uint32_t factor = 1;

        for (; exponent > 0 && factor <= LIMB_BASE / base; exponent--)
            factor *= base;
        big_multiply_add(number, factor, 0);
    }
}

static bool big_is_less(const struct big *left, const struct big *right)
{
    if (left->count != right->count)
        return left->count < right->count;
    for (int i = left->count - 1; i >= 0; i--)
        if (left->limbs[i] != right->limbs[i])
            return left->limbs[i] < right->limbs[i];
    return false;
}

bool big_try_subtract(struct big *number, const struct big *amount)
{
    bool has_borrowed = false;

    if (big_is_less(number, amount))
        return false;
    for (int i = 0; i < number->count; i++) {
        uint32_t taken = (i < amount->count ? amount->limbs[i] : 0) + has_borrowed;

        has_borrowed = number->limbs[i] < taken;
        number->limbs[i] += (has_borrowed ? LIMB_BASE : 0) - taken;
    }
    while (number->count > 0 && number->limbs[number->count - 1] == 0)
        number->count--;
    return true;
}

int big_digit_count(const struct big *number)
{
    int count = number->count * LIMB_DIGITS;

    while (count > 0 && big_digit(number, count - 1) == 0)
        count--;
    return count;
}

int big_digit(const struct big *number, int place)
{
    if (place < 0 || place >= number->count * LIMB_DIGITS)
        return 0;
    return (int)(number->limbs[place / LIMB_DIGITS] / powers_of_ten[place % LIMB_DIGITS] % 10);
}
