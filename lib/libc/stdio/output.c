/* Writing to a stream: bytes, lines, blocks, and the printf family. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "libc/stdio/format.h"
#include "libc/stdio/stream.h"

/* Formatted text is gathered in pieces of this size, so that a message to an unbuffered stream is one write. */
#define PIECE_SIZE 1024

size_t fwrite(const void *data, size_t size, size_t count, FILE *stream)
{
    STREAM_HOLD(stream);
    return size == 0 ? 0 : stream_write(stream, data, size * count) / size;
}

int fputc(int character, FILE *stream)
{
    unsigned char byte = (unsigned char)character;

    return fwrite(&byte, 1, 1, stream) == 1 ? byte : EOF;
}
ALIAS(putc, fputc);
ALIAS(putc_unlocked, fputc);
ALIAS(fputc_unlocked, fputc);
ALIAS(_IO_putc, fputc);

int putchar(int character)
{
    return fputc(character, stdout);
}
ALIAS(putchar_unlocked, putchar);

int fputs(const char *text, FILE *stream)
{
    size_t length = strlen(text);

    return fwrite(text, 1, length, stream) == length ? 1 : EOF;
}

int puts(const char *text)
{
    size_t length = strlen(text);

    STREAM_HOLD(stdout);
    return stream_write(stdout, text, length) == length && stream_write(stdout, "\n", 1) == 1 ? (int)length + 1 : EOF;
}

static void piece_deliver(struct sink *sink)
{
    size_t length = (size_t)(sink->at - sink->start);

    sink->has_failed |= stream_write(sink->stream, sink->start, length) < length;
    sink->at = sink->start;
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    char piece[PIECE_SIZE];
    struct sink sink = {.start = piece, .at = piece, .room = sizeof piece, .deliver = piece_deliver, .stream = stream};

    STREAM_HOLD(stream);
    format_print(&sink, format, arguments);
    piece_deliver(&sink);
    return sink_result(&sink);
}

int vprintf(const char *format, va_list arguments)
{
    return vfprintf(stdout, format, arguments);
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    FILE stream = {.descriptor = descriptor, .buffering = _IONBF, .is_writable = true};

    return vfprintf(&stream, format, arguments);
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    struct sink sink = {.start = text, .at = text, .room = size > 0 ? size - 1 : 0};

    format_print(&sink, format, arguments);
    if (size > 0)
        *sink.at = '\0';
    return sink_result(&sink);
}

int vsprintf(char *text, const char *format, va_list arguments)
{
    return vsnprintf(text, SIZE_MAX, format, arguments);
}

int vasprintf(char **text, const char *format, va_list arguments)
{
    va_list copy;

    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    *text = length < 0 ? NULL : malloc((size_t)length + 1);
    return *text == NULL ? -1 : vsprintf(*text, format, arguments);
}

int printf(const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

int fprintf(FILE *stream, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int dprintf(int descriptor, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vsnprintf(text, size, format, arguments));
}

int sprintf(char *text, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vsprintf(text, format, arguments));
}

int asprintf(char **text, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vasprintf(text, format, arguments));
}
