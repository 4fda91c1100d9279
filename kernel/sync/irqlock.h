/* The cli/sti lock: mutual exclusion by turning interrupts off.
 *
 * With no interrupts there is no tick, so nothing else runs on this CPU. It does nothing about the other CPUs; for them
 * there is the spinlock, which starts by taking this. There is one such lock per CPU, and its state is in struct cpu.
 *
 * It nests, and the outermost release puts back the state that the outermost acquire found. Interrupt handlers may use
 * it. The holder must not sleep.
 */
#pragma once

/* The name says what it is held for, in case of a panic. */
void irqlock_acquire(const char *name);
void irqlock_release(void);
