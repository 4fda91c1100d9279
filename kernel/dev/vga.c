/* Writes characters to the text screen, and scrolls it. */
#include "dev/vga.h"

#include "arch/x86.h"
#include "base/string.h"

enum { COLUMNS = 80, CELLS = COLUMNS * 25, GREY_ON_BLACK = 0x0700, TAB_WIDTH = 8 };
enum { CONTROL_PORT = 0x3D4, CURSOR_HIGH = 14, CURSOR_LOW = 15 };

static uint16_t *const screen = (uint16_t *)0xB8000;
static size_t cursor;

static void clear_from(size_t cell)
{
    while (cell < CELLS)
        screen[cell++] = GREY_ON_BLACK | ' ';
}

void vga_clear(void)
{
    clear_from(0);
    cursor = 0;
}

static void put(uint8_t character)
{
    if (character == '\n')
        cursor += COLUMNS - cursor % COLUMNS;
    else if (character == '\r')
        cursor -= cursor % COLUMNS;
    else if (character == '\t')
        cursor += TAB_WIDTH - cursor % TAB_WIDTH;
    else if (character == '\b')
        cursor -= cursor > 0;
    else
        screen[cursor++] = GREY_ON_BLACK | character;

    if (cursor >= CELLS) {
        memmove(screen, screen + COLUMNS, (CELLS - COLUMNS) * sizeof *screen);
        cursor = CELLS - COLUMNS;
        clear_from(cursor);
    }
}

void vga_write(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        put((uint8_t)text[i]);
    port_write16(CONTROL_PORT, (uint16_t)((cursor & 0xFF00) | CURSOR_HIGH));
    port_write16(CONTROL_PORT, (uint16_t)(cursor << 8 | CURSOR_LOW));
}
