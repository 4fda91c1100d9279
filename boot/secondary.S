/* Where every CPU but the first starts. It wakes in real mode, so smp_start copies this code below 1 MB. */
#include "arch/segments.h"

#define CR0_PROTECTED 1

    .text
    .code16
    .globl secondary_start, secondary_end
secondary_start:
    cli
    lgdtl %cs:(table_pointer - secondary_start)
    movl $CR0_PROTECTED, %eax /* this also turns the caches on */
    movl %eax, %cr0
    ljmpl $KERNEL_CODE, $secondary_protected
table_pointer:
    .word table_end - table - 1
    .long table
secondary_end:

    .code32
secondary_protected:
    movl $KERNEL_DATA, %eax
    movl %eax, %ds
    movl %eax, %es
    movl %eax, %ss
    movl secondary_stack_top, %esp
    xorl %ebp, %ebp
    call secondary_main

/* Flat code and data, until cpu_init loads this CPU's own table. */
    .section .rodata
    .balign 8
table:
    .quad 0, 0x00CF9B000000FFFF, 0x00CF93000000FFFF
table_end:
