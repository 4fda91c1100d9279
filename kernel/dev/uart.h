/* COM1, a 16550 serial port. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Turning the FIFO on discards what has already arrived, so that is only for a peer who waits to be spoken to. */
void uart_init(bool use_fifo);

/* Polls until all of it has been taken. */
void uart_write(const void *bytes, size_t length);
void uart_drain(void);

/* The next byte that has arrived, or -1. */
int uart_read(void);

/* Whether arriving bytes interrupt. */
void uart_listen(bool is_on);
