/* The multiboot header, and the first instructions: a stack, then C. */

#define HEADER_MAGIC       0x1BADB002
#define ALIGN_MODULES      (1 << 0) /* to pages, so that a program's code can be mapped where it lies */
#define WANT_MEMORY_MAP    (1 << 1)
#define HEADER_FLAGS       (ALIGN_MODULES | WANT_MEMORY_MAP)
#define BOOT_STACK_SIZE    8192

    .section .multiboot, "a"
    .balign 4
    .long HEADER_MAGIC, HEADER_FLAGS, -(HEADER_MAGIC + HEADER_FLAGS)

/* The loader leaves us in protected mode with paging and interrupts off, its magic number in eax and its table in ebx. */
    .text
    .globl _start
_start:
    movl $boot_stack_top, %esp
    xorl %ebp, %ebp /* the end of every backtrace */
    pushl %ebp
    popfl
    pushl %ebx
    pushl %eax
    call kernel_main

    .bss
    .balign 16
    .skip BOOT_STACK_SIZE
boot_stack_top:
