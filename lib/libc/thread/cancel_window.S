/* system_call_unless (see cancel.h): tests a flag and makes a system call, with labels that bound the gap between. */
#include "abi/errno.h"

    .section .text.system_call_unless, "ax"
    .globl system_call_unless, system_call_unless_test, system_call_unless_made
    .type system_call_unless, @function
system_call_unless:
    pushl %ebp
    movl %esp, %ebp
    pushl %ebx
    pushl %esi
    pushl %edi
    movl 16(%ebp), %ebx
    movl 20(%ebp), %esi
    movl 24(%ebp), %edi
system_call_unless_test:
    movl $-ECANCELED, %eax
    movl 8(%ebp), %edx
    cmpb $0, (%edx)
    jne system_call_unless_made
    movl 12(%ebp), %eax
    movl %esp, %ecx
    movl $system_call_unless_made, %edx
    sysenter
system_call_unless_made:
    popl %edi
    popl %esi
    popl %ebx
    popl %ebp
    ret
    .size system_call_unless, . - system_call_unless

    .section .note.GNU-stack, "", @progbits
