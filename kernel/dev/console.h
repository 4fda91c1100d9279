/* The console's output: frames to the `latchkey` command if it is there (see abi/link.h), or else plain text on the
 * serial port and the screen alike. Writing may sleep if interrupts are on; if they are off it takes no lock.
 */
#pragma once

#include "abi/link.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

extern bool console_is_linked;

void console_init(void);

/* Without the link, all types go to the same place. */
void console_write(enum link_type type, const void *bytes, size_t length);
void console_format(enum link_type type, const char *format, va_list arguments);
void console_printf(enum link_type type, const char *format, ...) __attribute__((format(printf, 2, 3)));
