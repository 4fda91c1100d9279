/* The cli/sti lock. */
#include "sync/irqlock.h"

#include "arch/cpu.h"
#include "check/locks.h"

void irqlock_acquire(const char *name)
{
    bool were_on = interrupts_are_on();
    interrupts_off();

    /* Only now is it safe to ask which CPU this is: a moment ago a tick could have moved us to another. */
    struct cpu *cpu = current_cpu();
    if (cpu->irqlock_depth++ == 0) {
        cpu->interrupts_were_on = were_on;
        cpu->irqlock_name = name;
    }
}

void irqlock_release(void)
{
    struct cpu *cpu = current_cpu();
    check_irqlock_release(cpu);
    if (--cpu->irqlock_depth == 0 && cpu->interrupts_were_on)
        interrupts_on();
}
