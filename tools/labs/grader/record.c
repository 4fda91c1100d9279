/* Tells the host what happens, in frames of fields with tabs between. A schedule is traced only once it has failed. */
#include "actor.h"

#include "base/format.h"
#include "dev/console.h"

#define LINK_GRADER ((enum link_type)'G')

enum { RECORD_SIZE = 256, TRACE_LIMIT = 4000 };

bool is_tracing;
static int traced_count;

void record(const char *format, ...)
{
    char text[RECORD_SIZE];
    bool were_on = interrupts_are_on();
    va_list arguments;
    va_start(arguments, format);
    size_t length = format_string_list(text, sizeof text, format, arguments);
    va_end(arguments);
    interrupts_off(); /* so that the console takes no lock */
    console_write(LINK_GRADER, text, length);
    if (were_on)
        interrupts_on();
}

void record_step(uintptr_t eip, bool has_interrupts)
{
    if (traced_count++ < TRACE_LIMIT)
        record("step\t%c\t%d\t%d\t%x", running->now.name, running->now.cpu->index, has_interrupts, eip);
}

void record_note_list(const char *prefix, const char *format, va_list arguments)
{
    char text[RECORD_SIZE];
    if (!is_tracing || !actor_is_traced(running) || traced_count++ >= TRACE_LIMIT)
        return;
    format_string_list(text, sizeof text, format, arguments);
    record("note\t%c\t%d\t%s%s", running->now.name, running->now.cpu->index, prefix, text);
}

void record_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record_note_list("", format, arguments);
    va_end(arguments);
}

_Noreturn void fail(const char *property, const char *format, ...)
{
    char text[RECORD_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_string_list(text, sizeof text, format, arguments);
    va_end(arguments);
    if (is_tracing)
        record("fail\t%s\t%s", property != NULL ? property : schedule->scenario->property, text);
    traced_count = 0;
    schedule_end(false);
}
