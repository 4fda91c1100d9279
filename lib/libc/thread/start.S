/* The first instructions of a program and of a thread. A zero frame pointer ends backtraces. */

    .section .text._start, "ax"
    .globl _start
    .type _start, @function
_start:
    xorl %ebp, %ebp
    movl %esp, %eax
    andl $-16, %esp
    subl $12, %esp
    pushl %eax
    call program_start
    .size _start, . - _start

    .section .text.thread_entry, "ax"
    .globl thread_entry
    .type thread_entry, @function
thread_entry:
    xorl %ebp, %ebp
    call thread_start
    .size thread_entry, . - thread_entry

    .section .note.GNU-stack, "", @progbits
