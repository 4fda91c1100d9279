/* Sets up the 8259s. */
#include "dev/pic.h"

#include "arch/trap.h"

enum { FIRST_PORT = 0x20, SECOND_PORT = 0xA0, SECOND_ON_LINE = 2 };
enum { BEGIN_SETUP = 0x11, MODE_8086 = 0x01, MODE_AUTOMATIC_END = 0x02 };

#define LINE(vector) (1 << ((vector)-VECTOR_PIC))

static void set_up(uint16_t port, uint8_t first_vector, uint8_t wiring, uint8_t open_lines)
{
    port_write8(port, BEGIN_SETUP);
    port_write8(port + 1, first_vector);
    port_write8(port + 1, wiring);
    port_write8(port + 1, MODE_8086 | MODE_AUTOMATIC_END);
    port_write8(port + 1, (uint8_t)~open_lines);
}

void pic_init(void)
{
    set_up(FIRST_PORT, VECTOR_PIC, 1 << SECOND_ON_LINE, LINE(VECTOR_PIT) | LINE(VECTOR_KEYBOARD) | LINE(VECTOR_UART));
    set_up(SECOND_PORT, VECTOR_PIC + 8, SECOND_ON_LINE, 0);
}
