/* Error messages on stderr: perror, failed assertions, <err.h> and <error.h>. */
#include <assert.h>
#include <err.h>
#include <error.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "libc/stdio/stream.h"

static void labelled_print(const char *label, const char *text)
{
    bool has_label = label != NULL && *label != '\0';

    fprintf(stderr, "%s%s%s\n", has_label ? label : "", has_label ? ": " : "", text);
}

void perror(const char *label)
{
    labelled_print(label, strerror(errno));
}

void psignal(int number, const char *label)
{
    labelled_print(label, strsignal(number));
}

void __assert_fail(const char *condition, const char *file, unsigned int line, const char *function)
{
    fprintf(stderr, "%s: %s:%u: %s%sAssertion `%s' failed.\n", program_invocation_short_name, file, line,
            function != NULL ? function : "", function != NULL ? ": " : "", condition);
    abort();
}

/* Prints "name: message: cause", without the parts that are NULL. */
static void message_print(const char *name, const char *cause, const char *format, va_list arguments)
{
    STREAM_HOLD(stderr);
    fprintf(stderr, "%s: ", name);
    if (format != NULL)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format != NULL && cause != NULL ? ": " : "", cause != NULL ? cause : "");
}

void vwarn(const char *format, va_list arguments)
{
    message_print(program_invocation_short_name, strerror(errno), format, arguments);
}

void vwarnx(const char *format, va_list arguments)
{
    message_print(program_invocation_short_name, NULL, format, arguments);
}

void verr(int status, const char *format, va_list arguments)
{
    vwarn(format, arguments);
    exit(status);
}

void verrx(int status, const char *format, va_list arguments)
{
    vwarnx(format, arguments);
    exit(status);
}

void warn(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vwarn(format, arguments);
    va_end(arguments);
}

void warnx(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vwarnx(format, arguments);
    va_end(arguments);
}

void err(int status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    verr(status, format, arguments);
}

void errx(int status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    verrx(status, format, arguments);
}

void error(int status, int number, const char *format, ...)
{
    va_list arguments;

    fflush(stdout);
    va_start(arguments, format);
    message_print(program_invocation_name, number != 0 ? strerror(number) : NULL, format, arguments);
    va_end(arguments);
    if (status != 0)
        exit(status);
}
