/* Ends the run, through QEMU's exit device or through ACPI. */
#include "dev/power.h"

#include "arch/acpi.h"
#include "dev/console.h"
#include "dev/uart.h"

enum { QEMU_EXIT_PORT = 0xF4 }; /* QEMU exits with twice the value, plus one */

_Noreturn void power_off(int status)
{
    if (console_is_linked)
        console_printf(LINK_STATUS, "%d", status);
    interrupts_off();
    uart_drain();
    if (status != 0)
        port_write8(QEMU_EXIT_PORT, (uint8_t)status);
    if (acpi.power_port != 0)
        port_write16(acpi.power_port, acpi.power_off_command);
    halt_forever();
}
