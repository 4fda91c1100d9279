/* Reads a printf format, and converts integers, characters and strings. */
#include "libc/stdio/format.h"

#include <limits.h>
#include <string.h>

#define MOST_DIGITS 64

/* Where a conversion's operands are: FROM_NEXT, FROM_NOWHERE, or the n of %n$. */
enum { FROM_NOWHERE = -1, FROM_NEXT = 0 };

struct operand_places {
    int value, width, precision;
};

struct operands {
    const char *format;
    va_list first, next;
};

void sink_put(struct sink *sink, const char *text, size_t length)
{
    sink->total += length;
    for (;;) {
        size_t room = sink->room - (size_t)(sink->at - sink->start);
        size_t part = length < room ? length : room;

        memcpy(sink->at, text, part);
        sink->at += part;
        if (part == length || sink->deliver == NULL)
            return;
        sink->deliver(sink);
        text += part;
        length -= part;
    }
}

void sink_repeat(struct sink *sink, char character, int count)
{
    for (; count > 0; count--)
        sink_put(sink, &character, 1);
}

int sink_result(const struct sink *sink)
{
    if (sink->has_failed)
        return -1;
    return sink->total > INT_MAX ? errno_fail(EOVERFLOW) : (int)sink->total;
}

int field_open(struct sink *sink, const struct conversion *conversion, const char *prefix, size_t body_length)
{
    size_t prefix_length = strlen(prefix), length = prefix_length + body_length;
    int padding = (size_t)conversion->width > length ? conversion->width - (int)length : 0;

    if (!conversion->is_left && !conversion->has_zeros)
        sink_repeat(sink, ' ', padding);
    if (prefix_length > 0)
        sink_put(sink, prefix, prefix_length);
    if (!conversion->is_left && conversion->has_zeros)
        sink_repeat(sink, '0', padding);
    return conversion->is_left ? padding : 0;
}

char *digits_write(char *end, uint64_t value, unsigned int base, bool is_upper)
{
    const char *digits = is_upper ? "0123456789ABCDEF" : "0123456789abcdef";

    for (; value > UINT32_MAX; value /= base)
        *--end = digits[value % base];
    for (uint32_t rest = (uint32_t)value; rest > 0; rest /= base) /* far cheaper than dividing 64 bits */
        *--end = digits[rest % base];
    return end;
}

int format_read_number(const char **format)
{
    int number = 0;

    for (; **format >= '0' && **format <= '9'; ++*format)
        number = number >= INT_MAX / 10 ? INT_MAX : number * 10 + (**format - '0');
    return number;
}

enum operand_size format_read_size(const char **format)
{
    switch (*(*format)++) {
    case 'h':
        return **format == 'h' ? (++*format, SIZE_CHAR) : SIZE_SHORT;
    case 'l':
        return **format == 'l' ? (++*format, SIZE_LONG_LONG) : SIZE_LONG;
    case 'L':
    case 'j':
    case 'q':
        return SIZE_LONG_LONG;
    case 'z':
    case 't':
        return SIZE_LONG;
    default:
        --*format;
        return SIZE_INT;
    }
}

void operand_store(void *target, enum operand_size size, uint64_t value)
{
    static const unsigned char bytes[] = {sizeof(char), sizeof(short), sizeof(int), sizeof(long), sizeof(long long)};

    memcpy(target, &value, bytes[size]);
}

static int place_read(const char **format)
{
    const char *after = *format;
    int place = format_read_number(&after);

    if (place == 0 || *after != '$')
        return FROM_NEXT;
    *format = after + 1;
    return place;
}

/* Reads a width or a precision into *amount, or else returns the place of the operand that has it. */
static int amount_read(const char **format, int *amount)
{
    if (**format == '*') {
        ++*format;
        return place_read(format);
    }
    *amount = format_read_number(format);
    return FROM_NOWHERE;
}

/* Reads what follows a %, and returns the rest of the format. */
static const char *conversion_read(const char *format, struct conversion *conversion, struct operand_places *places)
{
    *conversion = (struct conversion){.precision = -1};
    places->value = place_read(&format);
    for (;; format++) {
        if (*format == '-')
            conversion->is_left = true;
        else if (*format == '0')
            conversion->has_zeros = true;
        else if (*format == '#')
            conversion->is_alternate = true;
        else if (*format == '+' || *format == ' ')
            conversion->plus_sign = conversion->plus_sign == '+' ? '+' : *format;
        else if (*format != '\'') /* the "C" locale does not group digits */
            break;
    }
    places->width = amount_read(&format, &conversion->width);
    places->precision = FROM_NOWHERE;
    if (*format == '.') {
        format++;
        places->precision = amount_read(&format, &conversion->precision);
    }
    conversion->size = format_read_size(&format);
    conversion->letter = *format;
    return *format == '\0' ? format : format + 1;
}

static bool is_floating(const struct conversion *conversion)
{
    char letter = (char)(conversion->letter | ('a' - 'A'));

    return letter == 'a' || (letter >= 'e' && letter <= 'g');
}

static long double float_take(struct operands *operands, const struct conversion *conversion)
{
    if (conversion->size == SIZE_LONG_LONG)
        return va_arg(operands->next, long double);
    return va_arg(operands->next, double);
}

static uint64_t integer_take(struct operands *operands, enum operand_size size, bool is_signed)
{
    if (size == SIZE_LONG_LONG)
        return va_arg(operands->next, uint64_t);

    int unused_bits = size == SIZE_CHAR ? 24 : size == SIZE_SHORT ? 16 : 0;
    uint32_t top = va_arg(operands->next, uint32_t) << unused_bits;
    return is_signed ? (uint64_t)((int32_t)top >> unused_bits) : top >> unused_bits;
}

/* Makes the operand at this place the next one. Only the format can tell how large the earlier ones are. */
static void operands_seek(struct operands *operands, int place)
{
    if (place == FROM_NEXT)
        return;
    va_end(operands->next);
    va_copy(operands->next, operands->first);
    for (int earlier = 1; earlier < place; earlier++) {
        struct conversion conversion = {0};
        struct operand_places places = {0};
        const char *at = operands->format;

        while (places.value != earlier && (at = strchr(at, '%')) != NULL)
            at = conversion_read(at + 1, &conversion, &places);
        if (at != NULL && is_floating(&conversion))
            float_take(operands, &conversion);
        else
            integer_take(operands, at != NULL ? conversion.size : SIZE_INT, false);
    }
}

static void amounts_take(struct operands *operands, struct conversion *conversion, const struct operand_places *places)
{
    if (places->width != FROM_NOWHERE) {
        operands_seek(operands, places->width);
        int width = va_arg(operands->next, int);
        conversion->is_left |= width < 0;
        conversion->width = width == INT_MIN ? INT_MAX : width < 0 ? -width : width;
    }
    if (places->precision != FROM_NOWHERE) {
        operands_seek(operands, places->precision);
        conversion->precision = va_arg(operands->next, int);
    }
}

static void text_print(struct sink *sink, struct conversion *conversion, const char *text, size_t length)
{
    conversion->has_zeros = false;
    int padding = field_open(sink, conversion, "", length);
    sink_put(sink, text, length);
    sink_repeat(sink, ' ', padding);
}

static void string_print(struct sink *sink, struct conversion *conversion, const char *text)
{
    size_t limit = conversion->precision < 0 ? SIZE_MAX : (size_t)conversion->precision;

    if (text == NULL)
        text = limit >= strlen("(null)") ? "(null)" : "";
    text_print(sink, conversion, text, strnlen(text, limit));
}

static void integer_print(struct sink *sink, struct conversion *conversion, uint64_t value, const char *prefix,
                          unsigned int base)
{
    char buffer[MOST_DIGITS];
    char *digits = digits_write(buffer + sizeof buffer, value, base, conversion->letter == 'X');
    int length = (int)(buffer + sizeof buffer - digits);
    int least = conversion->precision < 0 ? 1 : conversion->precision;
    int zeros = least > length ? least - length : base == 8 && conversion->is_alternate;

    conversion->has_zeros &= conversion->precision < 0;
    int padding = field_open(sink, conversion, prefix, (size_t)zeros + (size_t)length);
    sink_repeat(sink, '0', zeros);
    sink_put(sink, digits, (size_t)length);
    sink_repeat(sink, ' ', padding);
}

/* Returns false if the letter means nothing. */
static bool conversion_print(struct sink *sink, struct conversion *conversion, struct operands *operands)
{
    char letter = conversion->letter;
    uint64_t value;

    switch (letter) {
    case 'd':
    case 'i':
        value = integer_take(operands, conversion->size, true);
        if ((int64_t)value < 0)
            integer_print(sink, conversion, -value, "-", 10);
        else
            integer_print(sink, conversion, value, (char[]){conversion->plus_sign, '\0'}, 10);
        return true;
    case 'u':
    case 'o':
        integer_print(sink, conversion, integer_take(operands, conversion->size, false), "", letter == 'o' ? 8 : 10);
        return true;
    case 'b':
    case 'x':
    case 'X':
        value = integer_take(operands, conversion->size, false);
        integer_print(sink, conversion, value, conversion->is_alternate && value ? (char[]){'0', letter, '\0'} : "",
                      letter == 'b' ? 2 : 16);
        return true;
    case 'p':
        value = integer_take(operands, SIZE_LONG, false);
        if (value == 0)
            text_print(sink, conversion, "(nil)", strlen("(nil)"));
        else
            integer_print(sink, conversion, value, "0x", 16);
        return true;
    case 'c':
        text_print(sink, conversion, &(char){(char)va_arg(operands->next, int)}, 1);
        return true;
    case 's':
        string_print(sink, conversion, va_arg(operands->next, const char *));
        return true;
    case 'm':
        string_print(sink, conversion, strerror(errno));
        return true;
    case 'n':
        operand_store(va_arg(operands->next, void *), conversion->size, sink->total);
        return true;
    case '%':
        sink_put(sink, "%", 1);
        return true;
    default:
        if (is_floating(conversion))
            format_float(sink, conversion, float_take(operands, conversion));
        return is_floating(conversion);
    }
}

void format_print(struct sink *sink, const char *format, va_list arguments)
{
    struct operands operands = {.format = format};

    va_copy(operands.first, arguments);
    va_copy(operands.next, arguments);
    for (;;) {
        const char *percent = strchrnul(format, '%');
        struct conversion conversion;
        struct operand_places places;

        sink_put(sink, format, (size_t)(percent - format));
        if (*percent == '\0')
            break;
        format = conversion_read(percent + 1, &conversion, &places);
        if (conversion.letter == '\0') {
            errno = EINVAL;
            sink->has_failed = true;
            break;
        }
        amounts_take(&operands, &conversion, &places);
        operands_seek(&operands, places.value);
        if (!conversion_print(sink, &conversion, &operands))
            sink_put(sink, percent, (size_t)(format - percent));
    }
    va_end(operands.next);
    va_end(operands.first);
}
