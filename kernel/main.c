/* Brings the machine up, in order, and starts the thread that runs whatever the command line asks for. */
#include "arch/acpi.h"
#include "arch/lapic.h"
#include "arch/smp.h"
#include "check/explore/explore.h"
#include "check/locks.h"
#include "check/selftest.h"
#include "dev/clock.h"
#include "dev/console.h"
#include "dev/input.h"
#include "dev/pic.h"
#include "dev/pit.h"
#include "dev/power.h"
#include "dev/uart.h"
#include "fs/boot_files.h"
#include "mm/denial.h"
#include "mm/paging.h"
#include "multiboot.h"
#include "options.h"
#include "proc/address_wait.h"
#include "proc/monitor.h"
#include "sched/scheduler.h"

static void first_thread(void *unused)
{
    (void)unused;
    files_init();
    const char *pattern = option_text("selftest");
    if (pattern != NULL)
        power_off(selftest_run(pattern) == 0 ? 0 : 1);
    const struct module *request = module_find(MODULE_DATA, "explore");
    if (request != NULL)
        power_off(explore_run(request, option_text("run")));
    power_off(monitor_run(option_text("run")));
}

static void devices_init(void)
{
    pic_init();
    pit_set_period(TICK_MICROSECONDS);
    uart_listen(true);
    input_interrupt(); /* a byte that is already waiting would keep the next from interrupting */
}

_Noreturn void kernel_main(uint32_t magic, const void *multiboot_table)
{
    cpu_init(0);
    const char *problem = multiboot_read(magic, multiboot_table);
    options_init();
    console_init();
    acpi_read();
    if (problem != NULL)
        refuse("%s", problem);
    if (cpu_missing_feature() != NULL)
        refuse("this CPU lacks %s", cpu_missing_feature());
    scheduler_quantum = (int)option_number("quantum", DEFAULT_QUANTUM, 1, QUANTUM_LIMIT);
    spin_patience = option_number("watchdog", DEFAULT_SPIN_PATIENCE / MILLISECOND, 1, UINT32_MAX) * MILLISECOND;
    denial_set(option_number("deny", 0, 0, UINT32_MAX), false);

    clock_init();
    page_init();
    paging_init();
    paging_turn_on();
    fpu_init();
    lapic_init();
    address_wait_init();
    scheduler_add_cpu();
    smp_start();
    devices_init();
    if (console_is_linked)
        console_printf(LINK_HELLO, "%d", cpu_count);

    struct thread *thread = thread_create("monitor", first_thread, NULL);
    if (thread == NULL)
        refuse("there is too little memory");
    thread_start(thread);
    scheduler_start();
}
