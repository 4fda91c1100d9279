/* Sends a report's text and marks to the console. */
#include "check/report.h"

#include "dev/console.h"

enum link_type report_stream = LINK_REPORT;
bool report_is_muted;

static void report_format(const char *format, va_list arguments)
{
    if (!report_is_muted)
        console_format(report_stream, format, arguments);
}

void report_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_format(format, arguments);
    va_end(arguments);
}

void report_mark(enum mark_kind kind, const struct module *program, const uintptr_t *values, int count,
                 const char *format, ...)
{
    if (console_is_linked) {
        report_printf("%c%c%x", MARK_BEGIN, kind, values[0]);
        for (int i = 1; i < count; i++)
            report_printf(",%x", values[i]);
        report_printf(" %s%c", program != NULL ? program->name : "", MARK_PLAIN);
    }
    va_list arguments;
    va_start(arguments, format);
    report_format(format, arguments);
    va_end(arguments);
    if (console_is_linked)
        report_printf("%c", MARK_END);
}

void report_clean_name(char *name)
{
    for (; *name != '\0'; name++)
        if ((unsigned char)*name < ' ' || *name == '\177')
            *name = '?';
}
