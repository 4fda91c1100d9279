/* Turns a format and its arguments into characters. */
#include "base/format.h"

#include "base/string.h"

#include <stdbool.h>
#include <stdint.h>

enum { NUMBER_SIZE = 24 };

struct field {
    size_t width, most;
    bool is_left;
    char padding;
};

static void put_field(format_sink *sink, void *context, const struct field *field, const char *text)
{
    size_t length = strnlen(text, field->most);
    for (size_t i = length; !field->is_left && i < field->width; i++)
        sink(context, field->padding);
    for (size_t i = 0; i < length; i++)
        sink(context, text[i]);
    for (size_t i = length; field->is_left && i < field->width; i++)
        sink(context, ' ');
}

static const char *number_text(char buffer[NUMBER_SIZE], uint64_t magnitude, unsigned base, const char *prefix)
{
    char *text = buffer + NUMBER_SIZE;
    *--text = '\0';
    do
        *--text = "0123456789abcdef"[magnitude % base];
    while ((magnitude /= base) != 0);
    for (size_t i = strlen(prefix); i > 0; i--)
        *--text = prefix[i - 1];
    return text;
}

void format_each(format_sink *sink, void *context, const char *format, va_list arguments)
{
    for (; *format != '\0'; format++) {
        if (*format != '%') {
            sink(context, *format);
            continue;
        }
        struct field field = {.most = SIZE_MAX, .is_left = *++format == '-'};
        format += field.is_left;
        field.padding = *format == '0' ? '0' : ' ';
        while (*format >= '0' && *format <= '9')
            field.width = field.width * 10 + (size_t)(*format++ - '0');
        if (*format == '.') {
            field.most = (size_t)va_arg(arguments, int);
            format += 2;
        }
        int longs = 0;
        for (; *format == 'l' || *format == 'z'; format++)
            longs++;

        char buffer[NUMBER_SIZE] = {*format};
        const char *text = buffer;
        if (*format == 'd') {
            int64_t value = longs == 2 ? va_arg(arguments, int64_t) : va_arg(arguments, int);
            text = number_text(buffer, value < 0 ? -(uint64_t)value : (uint64_t)value, 10, value < 0 ? "-" : "");
        } else if (*format == 'u' || *format == 'x' || *format == 'p') {
            uint64_t value = longs == 2 ? va_arg(arguments, uint64_t) : va_arg(arguments, unsigned);
            text = number_text(buffer, value, *format == 'u' ? 10 : 16, *format == 'p' ? "0x" : "");
        } else if (*format == 'c') {
            buffer[0] = (char)va_arg(arguments, int);
        } else if (*format == 's') {
            text = va_arg(arguments, const char *);
        }
        put_field(sink, context, &field, text != NULL ? text : "(null)");
    }
}

struct string_sink {
    char *next, *last;
};

static void put_in_string(void *context, char character)
{
    struct string_sink *string = context;
    if (string->next < string->last)
        *string->next++ = character;
}

size_t format_string_list(char *buffer, size_t size, const char *format, va_list arguments)
{
    struct string_sink string = {buffer, buffer + size - 1};
    format_each(put_in_string, &string, format, arguments);
    *string.next = '\0';
    return (size_t)(string.next - buffer);
}

size_t format_string(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = format_string_list(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
