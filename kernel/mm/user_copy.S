/* int user_copy(to, from, length): a memcpy that may fault. Trying is cheaper than checking, and leaves no gap in which
 * another thread could unmap the page. Aligned words are copied whole, so a word that others update is never torn.
 */
#include "abi/errno.h"

    .text
    .globl user_copy, user_copy_failed
    .type user_copy, @function
user_copy:
    pushl %ebp
    movl %esp, %ebp
    pushl %esi
    movl 8(%ebp), %edx
    movl 12(%ebp), %esi
    movl 16(%ebp), %ecx
    subl $4, %ecx
    jb 2f
1:  movl (%esi), %eax
    movl %eax, (%edx)
    addl $4, %esi
    addl $4, %edx
    subl $4, %ecx
    jae 1b
2:  addl $4, %ecx
    jz 4f
3:  movb (%esi), %al
    movb %al, (%edx)
    incl %esi
    incl %edx
    decl %ecx
    jnz 3b
4:  xorl %eax, %eax
    popl %esi
    popl %ebp
    ret

user_copy_failed:
    movl $-EFAULT, %eax
    popl %esi
    popl %ebp
    ret
    .size user_copy, . - user_copy
