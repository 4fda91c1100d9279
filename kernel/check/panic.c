/* Writes the panic report. It takes no lock, since any lock may be what is broken. */
#include "check/panic.h"

#include "arch/lapic.h"
#include "check/locks.h"
#include "check/report.h"
#include "dev/console.h"
#include "dev/power.h"
#include "mm/stack.h"

enum { BACKTRACE_LIMIT = 24 };

/* From link.ld. The symbols are, in order of address, each a word and then a name, up to the word -1. */
extern const char kernel_start[], kernel_text_end[], kernel_end[], kernel_symbols[];

static const char *function_at(uintptr_t address)
{
    const char *name = "?";
    for (const char *entry = kernel_symbols; *(const uint32_t *)entry <= address; entry++) {
        name = entry += sizeof(uint32_t);
        while (*entry != '\0')
            entry++;
    }
    return name;
}

static bool is_kernel_frame(uintptr_t ebp)
{
    bool is_on_boot_stack = ebp >= (uintptr_t)kernel_start && ebp < (uintptr_t)kernel_end;
    return is_on_boot_stack || (stack_contains(ebp) && stack_contains(ebp + sizeof ebp));
}

static void print_kernel_backtrace(uintptr_t eip, uintptr_t ebp)
{
    report_printf("  backtrace:\n");
    for (int depth = 0; depth < BACKTRACE_LIMIT && eip >= (uintptr_t)kernel_start && eip < (uintptr_t)kernel_text_end;
         depth++) {
        report_printf("    ");
        report_mark(MARK_FRAME, NULL, &eip, 1, "%s (%p)", function_at(eip), (void *)eip);
        report_printf("\n");
        if (!is_kernel_frame(ebp))
            break;
        eip = ((uintptr_t *)ebp)[1] - 1; /* inside the call, not after it */
        ebp = ((uintptr_t *)ebp)[0];
    }
}

static void print_locks(const struct cpu *cpu)
{
    const struct sleeplock *sleeplocks = cpu->thread != NULL ? cpu->thread->held_locks : NULL;
    report_printf("  locks held:%s", sleeplocks == NULL && cpu->irqlock_depth <= 0 ? " none" : "");
    for (; sleeplocks != NULL; sleeplocks = sleeplocks->next_held)
        report_printf(" sleep lock \"%s\"", sleeplocks->name);
    for (int i = 0; i < cpu->held_count; i++)
        report_printf(" spinlock \"%s\"", cpu->held[i]->name);
    if (cpu->held_count == 0 && cpu->irqlock_depth > 0)
        report_printf(" cli/sti lock \"%s\"", cpu->irqlock_name);
    report_printf("\n");
}

/* Leaves one CPU running: the first to get here. A panic inside the report ends it short. */
static void stop_the_world(void)
{
    static volatile uint32_t has_begun;
    static struct cpu *reporter;
    interrupts_off();
    if (exchange(&has_begun, 1) != 0) {
        if (reporter == current_cpu())
            power_off(STATUS_NO_RESULT);
        halt_forever();
    }
    reporter = current_cpu();
    lapic_stop_others();
    report_stream = LINK_REPORT;
    report_is_muted = false;
}

_Noreturn static void finish_panic(uintptr_t eip, uintptr_t ebp)
{
    const struct cpu *cpu = current_cpu();
    if (cpu->thread == NULL)
        report_printf("\n  while booting CPU %d\n", cpu->index);
    else
        report_printf("\n  thread: %s (%d) on CPU %d%s\n", cpu->thread->name, cpu->thread->id, cpu->index,
                      cpu->is_in_handler ? ", in an interrupt handler" : "");
    print_locks(cpu);
    print_kernel_backtrace(eip, ebp);
    power_off(STATUS_NO_RESULT);
}

_Noreturn void panic(const char *format, ...)
{
    stop_the_world();
    va_list arguments;
    va_start(arguments, format);
    report_printf("kernel panic: ");
    console_format(LINK_REPORT, format, arguments);
    va_end(arguments);
    finish_panic((uintptr_t)__builtin_return_address(0) - 1, *(uintptr_t *)__builtin_frame_address(0));
}

_Noreturn void panic_at(uintptr_t eip, uintptr_t ebp, const char *cause)
{
    stop_the_world();
    report_printf("kernel panic: %s", cause);
    finish_panic(eip, ebp);
}

_Noreturn void refuse(const char *format, ...)
{
    stop_the_world();
    va_list arguments;
    va_start(arguments, format);
    report_printf("latchkey: ");
    console_format(LINK_REPORT, format, arguments);
    va_end(arguments);
    report_printf("\n");
    power_off(STATUS_NO_RESULT);
}
