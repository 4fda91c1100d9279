/* A program that runs `cli` itself is ended.
 *
 * A program that could turn interrupts off could keep the CPU for ever, so the instruction faults outside ring 0.
 *
 * Expect: run -> crash "irq-ring3.c"
 */
#include <stdio.h>

int main(void)
{
    __asm__ volatile("cli");
    printf("the machine is mine\n");
}
