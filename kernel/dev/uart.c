/* Drives the serial port's registers. */
#include "dev/uart.h"

#include "arch/x86.h"

enum { DATA = 0x3F8, INTERRUPTS, FIFO_CONTROL, LINE_CONTROL, MODEM_CONTROL, LINE_STATUS };
enum { LINE_8N1 = 0x03, LINE_SET_DIVISOR = 0x80, DIVISOR_115200_BAUD = 1 };
enum { FIFO_ON_AT_14_BYTES = 0xC7, FIFO_SIZE = 16, MODEM_READY_WITH_INTERRUPTS = 0x0B, INTERRUPT_ON_RECEIVE = 0x01 };
enum { STATUS_HAS_BYTE = 0x01, STATUS_HAS_ROOM = 0x20, STATUS_ALL_SENT = 0x40, STATUS_NO_DEVICE = 0xFF };

static size_t burst_size = 1;

void uart_init(bool use_fifo)
{
    port_write8(LINE_CONTROL, LINE_SET_DIVISOR);
    port_write8(DATA, DIVISOR_115200_BAUD);
    port_write8(DATA + 1, 0);
    port_write8(LINE_CONTROL, LINE_8N1);
    port_write8(MODEM_CONTROL, MODEM_READY_WITH_INTERRUPTS);
    if (use_fifo) {
        port_write8(FIFO_CONTROL, FIFO_ON_AT_14_BYTES);
        burst_size = FIFO_SIZE;
    }
}

static void wait_for(uint8_t status)
{
    while (!(port_read8(LINE_STATUS) & status))
        spin_pause();
}

void uart_write(const void *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (i % burst_size == 0)
            wait_for(STATUS_HAS_ROOM);
        port_write8(DATA, ((const uint8_t *)bytes)[i]);
    }
}

void uart_drain(void)
{
    wait_for(STATUS_ALL_SENT);
}

int uart_read(void)
{
    uint8_t status = port_read8(LINE_STATUS);
    return status != STATUS_NO_DEVICE && (status & STATUS_HAS_BYTE) ? port_read8(DATA) : -1;
}

void uart_listen(bool is_on)
{
    port_write8(INTERRUPTS, is_on ? INTERRUPT_ON_RECEIVE : 0);
}
