/* The scanf family. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "libc/stdio/format.h"
#include "libc/stdio/stream.h"
#include "libc/stdlib/number.h"

#define NUMBER_LIMIT 1023 /* a longer number is read as if this were its width */

struct scanner {
    FILE *stream;
    int consumed;
    int width_left; /* of the current field */
    size_t length;
    char number[NUMBER_LIMIT + 1]; /* the current field, if it is a number */
};

static int field_peek(struct scanner *scanner)
{
    return scanner->width_left > 0 ? stream_peek(scanner->stream) : EOF;
}

static char field_take(struct scanner *scanner)
{
    scanner->consumed++;
    scanner->width_left--;
    return (char)stream_take(scanner->stream);
}

static void spaces_skip(struct scanner *scanner)
{
    for (; isspace(stream_peek(scanner->stream)); scanner->consumed++)
        stream_take(scanner->stream);
}

/* Adds the next character to the number, if in lower case it is one of these. */
static bool number_accept(struct scanner *scanner, const char *choices)
{
    int next = field_peek(scanner);

    if (next <= 0 || strchr(choices, tolower(next)) == NULL)
        return false;
    scanner->number[scanner->length++] = field_take(scanner);
    return true;
}

static bool number_accept_digits(struct scanner *scanner, int base)
{
    size_t before = scanner->length;

    while (digit_value(field_peek(scanner)) < base)
        scanner->number[scanner->length++] = field_take(scanner);
    return scanner->length > before;
}

static bool number_accept_word(struct scanner *scanner, const char *word)
{
    for (; *word != '\0'; word++)
        if (!number_accept(scanner, (char[]){*word, '\0'}))
            return false;
    return true;
}

static void number_begin(struct scanner *scanner)
{
    scanner->length = 0;
    if (scanner->width_left > NUMBER_LIMIT)
        scanner->width_left = NUMBER_LIMIT;
    number_accept(scanner, "+-");
}

static bool integer_scan(struct scanner *scanner, char letter, enum operand_size size, void *target)
{
    int base = letter == 'o' ? 8 : strchr("xXp", letter) != NULL ? 16 : 10;

    number_begin(scanner);
    bool has_zero = number_accept(scanner, "0");
    if (has_zero && (letter == 'i' || base == 16) && number_accept(scanner, "x"))
        base = 16;
    else if (has_zero && letter == 'i')
        base = 8;
    if (!number_accept_digits(scanner, base) && !has_zero)
        return false;

    scanner->number[scanner->length] = '\0';
    if (target != NULL && (letter == 'd' || letter == 'i'))
        operand_store(target, size, (uint64_t)strtoll(scanner->number, NULL, base));
    else if (target != NULL)
        operand_store(target, size, strtoull(scanner->number, NULL, base));
    return true;
}

static bool float_accept(struct scanner *scanner)
{
    number_begin(scanner);
    if (number_accept(scanner, "n"))
        return number_accept_word(scanner, "an");
    if (number_accept(scanner, "i"))
        return number_accept_word(scanner, "nf") &&
               (!number_accept(scanner, "i") || number_accept_word(scanner, "nity"));

    bool has_digits = number_accept(scanner, "0");
    int base = has_digits && number_accept(scanner, "x") ? 16 : 10;
    has_digits = number_accept_digits(scanner, base) || (has_digits && base == 10);
    if (number_accept(scanner, "."))
        has_digits |= number_accept_digits(scanner, base);
    if (has_digits && number_accept(scanner, base == 16 ? "p" : "e")) {
        number_accept(scanner, "+-");
        number_accept_digits(scanner, 10);
    }
    return has_digits;
}

static bool float_scan(struct scanner *scanner, enum operand_size size, void *target)
{
    if (!float_accept(scanner))
        return false;
    scanner->number[scanner->length] = '\0';
    if (target != NULL && size == SIZE_LONG_LONG)
        *(long double *)target = strtold(scanner->number, NULL);
    else if (target != NULL && size == SIZE_LONG)
        *(double *)target = strtod(scanner->number, NULL);
    else if (target != NULL)
        *(float *)target = strtof(scanner->number, NULL);
    return true;
}

/* `set` is what follows the [ of a conversion. Returns its closing bracket, or NULL. */
static const char *set_end(const char *set)
{
    set += *set == '^';
    return strchr(set + (*set == ']'), ']');
}

static bool set_contains(const char *set, int character)
{
    const unsigned char *end = (const unsigned char *)set_end(set);
    bool is_negated = *set == '^';

    for (const unsigned char *at = (const unsigned char *)set + is_negated; at < end; at++) {
        bool is_range = at[1] == '-' && at + 2 < end && at[0] <= at[2];
        if (character == at[0] || (is_range && character > at[0] && character <= at[2]))
            return !is_negated;
        at += is_range;
    }
    return is_negated;
}

/* Scans %c, %s or %[. With %m, `target` is where to put the address of new memory. */
static bool text_scan(struct scanner *scanner, const char *conversion, bool allocates, void *target)
{
    char *text = allocates ? NULL : target;
    size_t length = 0, capacity = 0;

    for (int next; (next = field_peek(scanner)) != EOF; length++) {
        if ((*conversion == 's' && isspace(next)) || (*conversion == '[' && !set_contains(conversion + 1, next)))
            break;
        if (allocates && length + 2 > capacity) {
            capacity = 2 * length + 32;
            char *moved = realloc(text, capacity);
            if (moved == NULL) {
                free(text);
                return false;
            }
            *(char **)target = text = moved;
        }
        char character = field_take(scanner);
        if (text != NULL)
            text[length] = character;
    }
    if (text != NULL && length > 0 && *conversion != 'c')
        text[length] = '\0';
    return length > 0;
}

enum outcome { OUTCOME_MATCHED, OUTCOME_ASSIGNED, OUTCOME_MISMATCH, OUTCOME_NO_INPUT };

static enum outcome literal_scan(struct scanner *scanner, char literal)
{
    scanner->width_left = 1;

    int next = field_peek(scanner);
    if (next != (unsigned char)literal)
        return next == EOF ? OUTCOME_NO_INPUT : OUTCOME_MISMATCH;
    field_take(scanner);
    return OUTCOME_MATCHED;
}

/* *format is just after a %, and ends up on the conversion's last character. */
static enum outcome conversion_scan(struct scanner *scanner, const char **format, va_list *arguments)
{
    bool is_discarded = **format == '*';
    *format += is_discarded;
    int width = format_read_number(format);
    bool allocates = **format == 'm';
    *format += allocates;
    enum operand_size size = format_read_size(format);
    const char *conversion = *format;
    char letter = *conversion;

    if (letter == '\0' || (letter == '[' && (*format = set_end(conversion + 1)) == NULL))
        return OUTCOME_MISMATCH;
    if (strchr("c[n", letter) == NULL)
        spaces_skip(scanner);
    if (letter == '%')
        return literal_scan(scanner, '%');

    void *target = is_discarded ? NULL : va_arg(*arguments, void *);
    if (letter == 'n') {
        if (target != NULL)
            operand_store(target, size, (uint64_t)scanner->consumed);
        return OUTCOME_MATCHED;
    }
    scanner->width_left = width > 0 ? width : letter == 'c' ? 1 : INT_MAX;
    if (field_peek(scanner) == EOF)
        return OUTCOME_NO_INPUT;

    bool has_matched = false;
    if (strchr("diuoxXp", letter) != NULL)
        has_matched = integer_scan(scanner, letter, size, target);
    else if (strchr("aefgAEFG", letter) != NULL)
        has_matched = float_scan(scanner, size, target);
    else if (strchr("cs[", letter) != NULL)
        has_matched = text_scan(scanner, conversion, allocates && target != NULL, target);
    if (!has_matched)
        return OUTCOME_MISMATCH;
    return is_discarded ? OUTCOME_MATCHED : OUTCOME_ASSIGNED;
}

int vfscanf(FILE *stream, const char *format, va_list arguments)
{
    struct scanner scanner;
    enum outcome outcome = OUTCOME_MATCHED;
    int assigned = 0;

    STREAM_HOLD(stream);
    scanner.stream = stream;
    scanner.consumed = 0;
    for (; *format != '\0'; format++) {
        if (isspace(*format)) {
            spaces_skip(&scanner);
            continue;
        }
        if (*format == '%') {
            format++;
            outcome = conversion_scan(&scanner, &format, &arguments);
        } else {
            outcome = literal_scan(&scanner, *format);
        }
        if (outcome == OUTCOME_MISMATCH || outcome == OUTCOME_NO_INPUT)
            break;
        assigned += outcome == OUTCOME_ASSIGNED;
    }
    return outcome == OUTCOME_NO_INPUT && assigned == 0 ? EOF : assigned;
}

int vscanf(const char *format, va_list arguments)
{
    return vfscanf(stdin, format, arguments);
}

int vsscanf(const char *text, const char *format, va_list arguments)
{
    const unsigned char *bytes = (const unsigned char *)text;
    FILE stream = {.unread = bytes, .unread_end = bytes + strlen(text), .descriptor = -1, .is_readable = true};

    return vfscanf(&stream, format, arguments);
}

int scanf(const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfscanf(stdin, format, arguments));
}

int fscanf(FILE *stream, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfscanf(stream, format, arguments));
}

int sscanf(const char *text, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vsscanf(text, format, arguments));
}

/* The names that code preprocessed against glibc calls. */
ALIAS(__isoc99_scanf, scanf);
ALIAS(__isoc99_fscanf, fscanf);
ALIAS(__isoc99_sscanf, sscanf);
ALIAS(__isoc99_vscanf, vscanf);
ALIAS(__isoc99_vfscanf, vfscanf);
ALIAS(__isoc99_vsscanf, vsscanf);
ALIAS(__isoc23_scanf, scanf);
ALIAS(__isoc23_fscanf, fscanf);
ALIAS(__isoc23_sscanf, sscanf);
