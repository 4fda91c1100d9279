/* Turns scan codes (set 1, as the controller translates them) into characters. */
#include "dev/keyboard.h"

#include "arch/x86.h"

enum {
    DATA_PORT = 0x60,
    STATUS_PORT = 0x64,
    STATUS_HAS_BYTE = 0x01,
    STATUS_FROM_MOUSE = 0x20,
    STATUS_NO_DEVICE = 0xFF
};
enum { KEY_CONTROL = 0x1D, KEY_LEFT_SHIFT = 0x2A, KEY_RIGHT_SHIFT = 0x36, KEY_CAPS_LOCK = 0x3A, KEY_RELEASED = 0x80 };

static const char plain[] = "\0\0331234567890-=\b\tqwertyuiop[]\n\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
static const char shifted[] = "\0\033!@#$%^&*()_+\b\tQWERTYUIOP{}\n\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";

static bool shift_is_down, control_is_down, caps_lock_is_on;

/* Returns 0 for a code that types nothing. */
static char translate(uint8_t code)
{
    uint8_t key = code & ~KEY_RELEASED;
    bool is_down = key == code;
    if (key == KEY_LEFT_SHIFT || key == KEY_RIGHT_SHIFT)
        shift_is_down = is_down;
    else if (key == KEY_CONTROL)
        control_is_down = is_down;
    else if (code == KEY_CAPS_LOCK)
        caps_lock_is_on = !caps_lock_is_on;
    if (!is_down || key >= sizeof plain)
        return 0;

    bool is_letter = plain[key] >= 'a' && plain[key] <= 'z';
    if (is_letter && control_is_down)
        return (char)(plain[key] - 'a' + 1);
    return (shift_is_down != (is_letter && caps_lock_is_on) ? shifted : plain)[key];
}

int keyboard_read(void)
{
    for (;;) {
        uint8_t status = port_read8(STATUS_PORT);
        if (status == STATUS_NO_DEVICE || !(status & STATUS_HAS_BYTE))
            return -1;
        uint8_t code = port_read8(DATA_PORT);
        char character = status & STATUS_FROM_MOUSE ? 0 : translate(code);
        if (character != 0)
            return character;
    }
}
