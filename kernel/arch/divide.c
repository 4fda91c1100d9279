/* The 64-bit division that the compiler calls on i386, here so that the kernel needs no libgcc. */
#include <stdint.h>

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = 0;
    if (divisor >> 32 == 0) {
        /* Long division with two 32-bit digits. */
        uint32_t high = (uint32_t)(dividend >> 32), low = (uint32_t)dividend, rest = high % (uint32_t)divisor;
        __asm__("divl %2" : "+a"(low), "+d"(rest) : "rm"((uint32_t)divisor) : "cc");
        quotient = (uint64_t)(high / (uint32_t)divisor) << 32 | low;
    } else {
        for (int bit = 31; bit >= 0; bit--)
            if ((dividend - quotient * divisor) >> bit >= divisor)
                quotient |= 1ull << bit;
    }
    if (remainder != 0)
        *remainder = dividend - quotient * divisor;
    return quotient;
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor)
{
    return __udivmoddi4(dividend, divisor, 0);
}

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor)
{
    return dividend - __udivdi3(dividend, divisor) * divisor;
}
