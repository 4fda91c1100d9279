/* The console's input: what the `latchkey` command sends, or else what is typed on the serial port or the keyboard. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum stop_request { STOP_NONE, STOP_INTERRUPT, STOP_TIMEOUT };

/* Sleeps until there is input, which for typing means a whole line. Returns its length, 0 at the end, or -EINTR. */
int input_read(char *to, size_t size);

/* The handler for both devices. */
void input_interrupt(void);

/* Whether Ctrl-C was pressed, or the time limit has passed, since the last call. */
enum stop_request input_take_stop_request(void);

/* Whether a request is there to be taken, and how many there have been. */
bool input_stop_is_requested(void);
extern _Atomic uint32_t input_stop_count;
