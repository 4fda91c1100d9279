/* The registers' half of setjmp and longjmp. The signal mask's half is in jump_mask.c. */

#define SAVED_EBX 0
#define SAVED_ESI 4
#define SAVED_EDI 8
#define SAVED_EBP 12
#define SAVED_ESP 16
#define SAVED_EIP 20
#define HAS_MASK  24

.macro function name
    .globl \name
    .type \name, @function
\name:
.endm

/* Leaves the jmp_buf's address in eax. */
.macro registers_save
    movl 4(%esp), %eax
    movl %ebx, SAVED_EBX(%eax)
    movl %esi, SAVED_ESI(%eax)
    movl %edi, SAVED_EDI(%eax)
    movl %ebp, SAVED_EBP(%eax)
    leal 4(%esp), %ecx
    movl %ecx, SAVED_ESP(%eax)
    movl (%esp), %ecx
    movl %ecx, SAVED_EIP(%eax)
.endm

    .text
function setjmp
function _setjmp
    registers_save
    movl $0, HAS_MASK(%eax)
    xorl %eax, %eax
    ret

function sigsetjmp
function __sigsetjmp
    registers_save
    jmp jump_save_mask /* which has the same arguments, and returns 0 to our caller */

function _longjmp
    movl 4(%esp), %ecx
    movl 8(%esp), %eax
    cmpl $1, %eax /* sets the carry only for 0, which must become 1 */
    adcl $0, %eax
    movl SAVED_EBX(%ecx), %ebx
    movl SAVED_ESI(%ecx), %esi
    movl SAVED_EDI(%ecx), %edi
    movl SAVED_EBP(%ecx), %ebp
    movl SAVED_ESP(%ecx), %esp
    jmp *SAVED_EIP(%ecx)

    .section .note.GNU-stack, "", @progbits
