/* Into the kernel and out again: builds a struct trap_frame, calls C, and resumes from the frame.
 * The .cfi lines tell GDB where the interrupted registers are, so that a backtrace crosses the trap.
 */
#include "arch/segments.h"

#define SYSCALL_VECTOR 0x80
#define FRAME_EBP      8
#define FRAME_EIP      40
#define FRAME_CS       44
#define FRAME_ESP      52

    .cfi_sections .debug_frame

/* esp points `above` bytes below a trap frame. */
.macro describe_frame above
    .cfi_def_cfa %esp, FRAME_ESP + \above
    .cfi_offset %edi, 0 - FRAME_ESP
    .cfi_offset %esi, 4 - FRAME_ESP
    .cfi_offset %ebp, FRAME_EBP - FRAME_ESP
    .cfi_offset %ebx, 16 - FRAME_ESP
    .cfi_offset %edx, 20 - FRAME_ESP
    .cfi_offset %ecx, 24 - FRAME_ESP
    .cfi_offset %eax, 28 - FRAME_ESP
    .cfi_offset %eip, FRAME_EIP - FRAME_ESP
.endm

/* Both rings use the same ds, es and fs, but a program may have loaded others. Comparing is cheaper than loading. */
.macro restore_segments
    movl %ds, %eax
    movl %es, %ecx
    movl %fs, %edx
    xorl $USER_DATA, %eax
    xorl $USER_DATA, %ecx
    xorl $CPU_SEGMENT, %edx
    orl %ecx, %eax
    orl %edx, %eax
    testw %ax, %ax
    jz 1f
    movl $USER_DATA, %eax
    movl %eax, %ds
    movl %eax, %es
    movl $CPU_SEGMENT, %eax
    movl %eax, %fs
1:
.endm

    .section .rodata
    .balign 4
    .globl trap_entries
trap_entries:

/* One stub for each vector. It pushes an error code where the CPU does not, so that all frames look alike. */
    .text
trap_stubs:
    .set vector, 0
    .rept 256
    .text
1:  .if (vector != 8) && ((vector < 10) || (vector > 14)) && (vector != 17) && (vector != 21)
    pushl $0
    .endif
    pushl $vector
    jmp trap_entry
    .section .rodata
    .long 1b
    .set vector, vector + 1
    .endr

    .text
    .type trap_entry, @function
trap_entry:
    pushal
    cld
    testb $3, FRAME_CS(%esp)
    jnz trap_from_user
    jmp trap_from_kernel
    .size trap_entry, . - trap_entry

    .type trap_from_kernel, @function
trap_from_kernel:
    .cfi_startproc
    .cfi_signal_frame
    describe_frame 0
    movl %esp, %eax
    pushl FRAME_EIP(%eax) /* with the next two lines, a call frame, for the kernel's own backtraces */
    pushl %ebp
    movl %esp, %ebp
    pushl %eax
    describe_frame 12
    call trap_handle
    addl $12, %esp
    describe_frame 0
    jmp trap_resume
    .cfi_endproc
    .size trap_from_kernel, . - trap_from_kernel

    .type trap_from_user, @function
trap_from_user:
    .cfi_startproc
    .cfi_signal_frame
    describe_frame 0
    .cfi_offset %esp, 0
    restore_segments
    pushl %esp
    describe_frame 4
    call trap_handle
    addl $4, %esp
    describe_frame 0
    jmp trap_resume
    .cfi_endproc
    .size trap_from_user, . - trap_from_user

/* trap_return(frame): how a new thread first reaches ring 3. */
    .globl trap_return
    .type trap_return, @function
trap_return:
    movl 4(%esp), %esp
trap_resume:
    popal
    addl $8, %esp /* the vector and the error code */
    iret
    .size trap_return, . - trap_return

/* sysenter saves nothing: the program has put its stack pointer in ecx and its return address in edx. */
    .globl sysenter_entry
    .type sysenter_entry, @function
sysenter_entry:
    .cfi_startproc
    .cfi_signal_frame
    .cfi_def_cfa %ecx, 0
    .cfi_register %eip, %edx
    movl (%esp), %esp /* from this CPU's task.esp0 to the thread's kernel stack */
    pushl $USER_DATA
    pushl %ecx
    pushl $(FLAG_INTERRUPTS | FLAG_RESERVED)
    pushl $USER_CODE
    pushl %edx
    pushl $0
    pushl $SYSCALL_VECTOR
    pushal
    describe_frame 0
    .cfi_offset %esp, 0

    /* Nor does it clear the flags. With the nested-task flag set, the kernel's next iret would switch tasks. */
    pushfl
    describe_frame 4
    testl $(FLAG_NESTED_TASK | FLAG_DIRECTION), (%esp)
    jz 2f
    pushl $FLAG_RESERVED
    popfl
2:  restore_segments
    leal 4(%esp), %eax
    movl %eax, (%esp)
    call syscall_handle

    addl $4, %esp
    describe_frame 0
    popal
    .cfi_def_cfa %esp, FRAME_ESP - 32
    movl FRAME_EIP - 32(%esp), %edx
    movl FRAME_ESP - 32(%esp), %ecx
    sti /* takes effect after the next instruction */
    sysexit
    .cfi_endproc
    .size sysenter_entry, . - sysenter_entry

/* A program's single step can land just inside the kernel, before there is a real stack and while the segment registers
 * are still the program's: at sysenter_entry, or in a stub if a load of ss put it off for one instruction.
 */
    .globl debug_entry
debug_entry:
    testb $3, 4(%esp)
    jnz 1f
    cmpl $sysenter_entry, (%esp)
    je 2f
    cmpl $trap_stubs, (%esp)
    jb 1f
    cmpl $trap_entry, (%esp)
    jae 1f
2:  andl $~FLAG_TRAP, 8(%esp)
    iret
1:  pushl $0
    pushl $1
    jmp trap_entry

    .globl nmi_entry
nmi_entry:
    hlt
    jmp nmi_entry
