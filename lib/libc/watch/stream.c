/* Watches the input and output functions that read or write the program's own memory. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "watch.h"

/* `touches_memory` says that the call goes on to use memory that earlier steps have only announced. */
static void stream_step(struct watch_call *call, bool touches_memory)
{
    *call = (struct watch_call){.kind = EVENT_LIBRARY,
                                .pc = call->pc,
                                .caller = call->caller,
                                .object = LIBRARY_STREAMS,
                                .second = touches_memory ? WATCH_ANYWHERE : 0};
    watch_step(call);
    call->second = 0;
}

static bool string_announce(struct watch_call *call, const char *string, uint32_t limit)
{
    if (string == NULL || address_is_constant(string))
        return false;
    watch_string(call, string, limit);
    return true;
}

static bool bytes_announce(struct watch_call *call, const void *bytes, size_t size)
{
    watch_access(call, EVENT_READ, bytes, size);
    return !address_is_constant(bytes);
}

/* Announces the reading of each string that a format prints. Returns whether any of them could change. */
static bool format_announce(struct watch_call *call, const char *format, va_list arguments)
{
    bool touches_memory = string_announce(call, format, UINT32_MAX);

    while ((format = strchr(format, '%')) != NULL) {
        uint32_t precision = UINT32_MAX, longs = 0;

        for (format++; *format != '\0' && strchr("-+ #'0123456789.*hlLqjzt", *format) != NULL; format++) {
            uint32_t star = *format == '*' ? va_arg(arguments, uint32_t) : 0;

            if (*format == '.' || (*format == '*' && precision == 0))
                precision = star;
            else if (*format >= '0' && *format <= '9' && precision != UINT32_MAX)
                precision = precision * 10 + (uint32_t)(*format - '0');
            longs += *format == 'l' ? 1 : strchr("Lqj", *format) != NULL ? 2 : 0;
        }
        /* Arguments that are picked by position are not followed. */
        if (*format == '\0' || *format == '$')
            return touches_memory || *format == '$';
        if (*format == 's' && longs == 0)
            touches_memory |= string_announce(call, va_arg(arguments, const char *), precision);
        else if (strchr("aAeEfFgG", *format) != NULL)
            arguments += longs >= 2 ? sizeof(long double) : sizeof(double); /* on the i386 it is a char pointer */
        else if (*format != '%' && *format != 'm')
            arguments += longs >= 2 ? sizeof(long long) : sizeof(int);
        format++;
    }
    return touches_memory;
}

static int stream_print(struct watch_call *call, FILE *stream, const char *format, va_list arguments)
{
    stream_step(call, format_announce(call, format, arguments));
    return vfprintf(stream, format, arguments);
}

static int string_print(struct watch_call *call, char *to, size_t size, const char *format, va_list arguments)
{
    call->second = format_announce(call, format, arguments) ? WATCH_ANYWHERE : 0;

    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    watch_access(call, EVENT_WRITE, to, length < size ? length + 1 : size);
    return size == SIZE_MAX ? vsprintf(to, format, arguments) : vsnprintf(to, size, format, arguments);
}

#define WATCHED_PRINT(name, print, ...)                                                                                \
    int __watched_v##name(__VA_ARGS__ const char *format, va_list arguments)                                           \
    {                                                                                                                  \
        struct watch_call call = WATCH_CALL();                                                                         \
                                                                                                                       \
        return print;                                                                                                  \
    }                                                                                                                  \
    int __watched_##name(__VA_ARGS__ const char *format, ...)                                                          \
    {                                                                                                                  \
        struct watch_call call = WATCH_CALL();                                                                         \
        va_list arguments;                                                                                             \
                                                                                                                       \
        va_start(arguments, format);                                                                                   \
        int length = print;                                                                                            \
        va_end(arguments);                                                                                             \
        return length;                                                                                                 \
    }

/* clang-format off */
WATCHED_PRINT(printf, stream_print(&call, stdout, format, arguments), )
WATCHED_PRINT(fprintf, stream_print(&call, stream, format, arguments), FILE *stream,)
WATCHED_PRINT(sprintf, string_print(&call, to, SIZE_MAX, format, arguments), char *to,)
WATCHED_PRINT(snprintf, string_print(&call, to, size, format, arguments), char *to, size_t size,)
/* clang-format on */

int __watched_puts(const char *string)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, string_announce(&call, string, UINT32_MAX));
    return puts(string);
}

int __watched_fputs(const char *string, FILE *stream)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, string_announce(&call, string, UINT32_MAX));
    return fputs(string, stream);
}

size_t __watched_fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, bytes_announce(&call, items, size * count));
    return fwrite(items, size, count, stream);
}

ssize_t __watched_write(int descriptor, const void *bytes, size_t size)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, bytes_announce(&call, bytes, size) || descriptor > STDERR_FILENO);
    return write(descriptor, bytes, size);
}

/* How much these three write is known only afterwards. */

ssize_t __watched_read(int descriptor, void *bytes, size_t size)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, true);

    ssize_t length = read(descriptor, bytes, size);
    watch_access(&call, EVENT_WRITE, bytes, length > 0 ? (size_t)length : 0);
    return length;
}

size_t __watched_fread(void *items, size_t size, size_t count, FILE *stream)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, true);
    count = fread(items, size, count, stream);
    watch_access(&call, EVENT_WRITE, items, size * count);
    return count;
}

char *__watched_fgets(char *line, int size, FILE *stream)
{
    struct watch_call call = WATCH_CALL();

    stream_step(&call, true);
    line = fgets(line, size, stream);
    watch_access(&call, EVENT_WRITE, line, line != NULL ? strlen(line) + 1 : 0);
    return line;
}

/* A program may use a stream's lock to guard data of its own. Every call on a stream takes that lock too, so these
 * steps can affect more than the object that they name.
 */
#define STREAM_LOCK_CALL(event, more_flags)                                                                            \
    WATCH_CALL(.kind = (event), .flags = FLAG_CHECKED | (more_flags), .object = (uintptr_t)stream,                     \
               .second = WATCH_ANYWHERE)

void __watched_flockfile(FILE *stream)
{
    struct watch_call call = STREAM_LOCK_CALL(EVENT_LOCK, 0);

    watch_step(&call);
    flockfile(stream);
    watch_done(&call, 0);
}

int __watched_ftrylockfile(FILE *stream)
{
    struct watch_call call = STREAM_LOCK_CALL(EVENT_LOCK, FLAG_TRY);

    watch_step(&call);

    int result = ftrylockfile(stream);
    watch_done(&call, result == 0 ? 0 : EBUSY);
    return result;
}

void __watched_funlockfile(FILE *stream)
{
    struct watch_call call = STREAM_LOCK_CALL(EVENT_UNLOCK, 0);

    watch_step(&call);
    funlockfile(stream);
    watch_done(&call, 0);
}
