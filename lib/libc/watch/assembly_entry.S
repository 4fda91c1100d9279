/* Called just before an atomic instruction of inline assembly, where every register and flag may be in use. */

    .section .text.__watch_assembly, "ax"
    .globl __watch_assembly
    .type __watch_assembly, @function
__watch_assembly:
    pushl %ebp
    movl %esp, %ebp
    pushfl
    pushal
    movl %esp, %eax
    andl $-16, %esp
    subl $12, %esp
    pushl %eax
    cld
    call assembly_announce
    leal -36(%ebp), %esp
    popal
    popfl
    popl %ebp
    ret
    .size __watch_assembly, . - __watch_assembly

    .section .note.GNU-stack, "", @progbits
