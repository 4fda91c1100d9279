/* The memory and string functions that the kernel and programs share.
 *
 * Copies are unrolled word loops, because QEMU emulates `rep movs` one element at a time, which is far slower.
 */
#include "base/string.h"

#include <stdint.h>

/* A word at any address, inside an object of any type. */
typedef uint32_t __attribute__((may_alias, aligned(1))) word;

#define STRIDE (8 * sizeof(word))

/* Goes from low addresses to high ones, so the target may overlap the source from below. */
static inline void copy_upwards(unsigned char *to, const unsigned char *from, size_t length)
{
    for (; length >= STRIDE; length -= STRIDE, to += STRIDE, from += STRIDE) {
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIDE / sizeof(word); i++)
            ((word *)to)[i] = ((const word *)from)[i];
    }
    for (; length >= sizeof(word); length -= sizeof(word), to += sizeof(word), from += sizeof(word))
        *(word *)to = *(const word *)from;
    while (length-- > 0)
        *to++ = *from++;
}

void *memcpy(void *restrict target, const void *restrict source, size_t length)
{
    copy_upwards(target, source, length);
    return target;
}

void *memmove(void *target, const void *source, size_t length)
{
    unsigned char *to = target;
    const unsigned char *from = source;

    if ((uintptr_t)to - (uintptr_t)from >= length) {
        copy_upwards(to, from, length);
        return target;
    }
    while (length >= sizeof(word)) {
        length -= sizeof(word);
        *(word *)(to + length) = *(const word *)(from + length);
    }
    while (length-- > 0)
        to[length] = from[length];
    return target;
}

void *memset(void *target, int byte, size_t length)
{
    unsigned char *to = target;
    uint32_t pattern = (unsigned char)byte * 0x01010101U;

    for (; length >= STRIDE; length -= STRIDE, to += STRIDE) {
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIDE / sizeof(word); i++)
            ((word *)to)[i] = pattern;
    }
    for (; length >= sizeof(word); length -= sizeof(word), to += sizeof(word))
        *(word *)to = pattern;
    while (length-- > 0)
        *to++ = (unsigned char)byte;
    return target;
}

int memcmp(const void *left, const void *right, size_t length)
{
    const unsigned char *a = left, *b = right;

    for (size_t i = 0; i < length; i++)
        if (a[i] != b[i])
            return a[i] - b[i];
    return 0;
}

void *memchr(const void *memory, int byte, size_t length)
{
    for (const unsigned char *at = memory; length > 0; at++, length--)
        if (*at == (unsigned char)byte)
            return (void *)at;
    return NULL;
}

size_t strlen(const char *text)
{
    const char *end = text;

    while (*end != '\0')
        end++;
    return (size_t)(end - text);
}

size_t strnlen(const char *text, size_t limit)
{
    size_t length = 0;

    while (length < limit && text[length] != '\0')
        length++;
    return length;
}

int strcmp(const char *left, const char *right)
{
    return strncmp(left, right, SIZE_MAX);
}

int strncmp(const char *left, const char *right, size_t limit)
{
    for (; limit > 0; left++, right++, limit--)
        if (*left != *right || *left == '\0')
            return (unsigned char)*left - (unsigned char)*right;
    return 0;
}

char *strchr(const char *text, int character)
{
    for (; *text != (char)character; text++)
        if (*text == '\0')
            return NULL;
    return (char *)text;
}

char *strrchr(const char *text, int character)
{
    const char *last = NULL;

    do {
        if (*text == (char)character)
            last = text;
    } while (*text++ != '\0');
    return (char *)last;
}

char *strstr(const char *text, const char *part)
{
    size_t length = strlen(part);

    for (; strncmp(text, part, length) != 0; text++)
        if (*text == '\0')
            return NULL;
    return (char *)text;
}
