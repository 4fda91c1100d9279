/* The PS/2 keyboard, with a US layout. */
#pragma once

/* The next character that has been typed, or -1. For the interrupt handler. */
int keyboard_read(void);
