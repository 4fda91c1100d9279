/* The engine behind printf, and the parts of a format that scanf has too. */
#pragma once

#include <stdarg.h>
#include <stdio.h>

#include "libc/internal.h"

/* Where formatted text goes. When its room is used up, `deliver` empties it; with none, the rest is only counted. */
struct sink {
    char *start, *at;
    size_t room;
    uint64_t total;
    void (*deliver)(struct sink *sink);
    FILE *stream;
    bool has_failed;
};

enum operand_size { SIZE_CHAR, SIZE_SHORT, SIZE_INT, SIZE_LONG, SIZE_LONG_LONG /* or long double */ };

/* One conversion of a format, such as %-8.3lf. */
struct conversion {
    bool is_left, has_zeros, is_alternate;
    char plus_sign; /* what stands before a number that is not negative: '+', ' ' or nothing */
    char letter;
    enum operand_size size;
    int width;
    int precision; /* negative for none */
};

void format_print(struct sink *sink, const char *format, va_list arguments);
void format_float(struct sink *sink, const struct conversion *conversion, long double value);

/* The count of bytes, or -1. */
int sink_result(const struct sink *sink);
void sink_put(struct sink *sink, const char *text, size_t length);
void sink_repeat(struct sink *sink, char character, int count);

/* Begins a field: the padding and prefix that come before a body of this length. Returns the padding due after it. */
int field_open(struct sink *sink, const struct conversion *conversion, const char *prefix, size_t body_length);

/* Writes digits that end at `end`, none for zero, and returns where they start. */
char *digits_write(char *end, uint64_t value, unsigned int base, bool is_upper);

/* These move *format past what they read. */
int format_read_number(const char **format);
enum operand_size format_read_size(const char **format);

void operand_store(void *target, enum operand_size size, uint64_t value);
