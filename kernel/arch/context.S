/* The context switch. The arguments are in eax, edx and ecx, and eax is left alone to become the result. */

    .cfi_sections .debug_frame

.macro save register
    pushl \register
    .cfi_adjust_cfa_offset 4
    .cfi_rel_offset \register, 0
.endm

.macro restore register
    popl \register
    .cfi_adjust_cfa_offset -4
    .cfi_restore \register
.endm

    .text
    .globl context_switch
    .type context_switch, @function
context_switch:
    .cfi_startproc
    save %ebp
    save %ebx
    save %esi
    save %edi
    movl %esp, (%edx)
    movl %ecx, %esp /* from here on, this is the other thread */
    restore %edi
    restore %esi
    restore %ebx
    restore %ebp
    ret
    .cfi_endproc
    .size context_switch, . - context_switch
