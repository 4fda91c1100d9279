/* The kernel's command line: words of the form `key` or `key=value`. Of two with one key, the later counts. */
#pragma once

#include <stdint.h>

/* Splits boot.command_line into words, in place. */
void options_init(void);

/* The value, "" for a bare key, or NULL if the key is not there. */
const char *option_text(const char *key);

/* The value in decimal, or `fallback` if the key is not there. Anything else ends the run with a message. */
uint32_t option_number(const char *key, uint32_t fallback, uint32_t least, uint32_t most);
