/* The small printf that the kernel uses: %d %u %x (also with l, ll or z), %p %c %s %%, widths, `-`, `0` and `.*`. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef void format_sink(void *context, char character);

/* Gives each character of the result to `sink`. */
void format_each(format_sink *sink, void *context, const char *format, va_list arguments);

/* Writes as much of the result as fits, and a NUL, to `buffer`. Returns the length written. */
size_t format_string(char *buffer, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));
size_t format_string_list(char *buffer, size_t size, const char *format, va_list arguments);
