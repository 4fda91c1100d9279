/* Sends output on its way. */
#include "dev/console.h"

#include "base/format.h"
#include "check/event.h"
#include "dev/uart.h"
#include "dev/vga.h"
#include "options.h"
#include "sync/sleeplock.h"

enum { CHUNK_SIZE = 256 };

bool console_is_linked;

/* A sleep lock, because the other end may be slow to read, and interrupts must not stay off for that long. */
static struct sleeplock output_lock = SLEEPLOCK_INIT("console output");

void console_init(void)
{
    console_is_linked = option_text("link") != NULL;
    uart_init(console_is_linked);
    if (!console_is_linked)
        vga_clear();
}

static void write_frame(enum link_type type, const uint8_t *bytes, size_t length)
{
    uint8_t chunk[CHUNK_SIZE];
    size_t used = 0;
    chunk[used++] = LINK_BEGIN;
    chunk[used++] = type;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] >= LINK_ESCAPE)
            chunk[used++] = LINK_ESCAPE;
        chunk[used++] = bytes[i] >= LINK_ESCAPE ? bytes[i] ^ LINK_FLIP : bytes[i];
        if (used + 2 > sizeof chunk) {
            uart_write(chunk, used);
            used = 0;
        }
    }
    chunk[used++] = LINK_END;
    uart_write(chunk, used);
}

static void write_plain(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n')
            uart_write("\r", 1);
        uart_write(&text[i], 1);
    }
    vga_write(text, length);
}

void console_write(enum link_type type, const void *bytes, size_t length)
{
    if (RARELY(watcher != NULL) && !watcher->output(type, bytes, length))
        return;
    bool may_sleep = interrupts_are_on();
    if (may_sleep)
        sleeplock_acquire(&output_lock);
    if (console_is_linked)
        write_frame(type, bytes, length);
    else
        write_plain(bytes, length);
    if (may_sleep)
        sleeplock_release(&output_lock);
}

struct pending_text {
    enum link_type type;
    size_t length;
    char text[CHUNK_SIZE];
};

static void add_character(void *context, char character)
{
    struct pending_text *pending = context;
    if (pending->length == sizeof pending->text) {
        console_write(pending->type, pending->text, pending->length);
        pending->length = 0;
    }
    pending->text[pending->length++] = character;
}

void console_format(enum link_type type, const char *format, va_list arguments)
{
    struct pending_text pending = {.type = type};
    format_each(add_character, &pending, format, arguments);
    console_write(type, pending.text, pending.length);
}

void console_printf(enum link_type type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_format(type, format, arguments);
    va_end(arguments);
}
