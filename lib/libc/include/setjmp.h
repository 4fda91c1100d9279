/* Jumps out of nested calls. */
#pragma once

#include <features.h>

typedef struct __jmp_buf_tag {
    unsigned long __registers[6]; /* ebx, esi, edi, ebp, esp, eip */
    int __has_mask;
    unsigned long __mask[32];
} jmp_buf[1], sigjmp_buf[1];

int setjmp(jmp_buf) __attribute__((__returns_twice__));
int _setjmp(jmp_buf) __attribute__((__returns_twice__));
int sigsetjmp(sigjmp_buf, int) __attribute__((__returns_twice__));
void longjmp(jmp_buf, int) __NORETURN;
void _longjmp(jmp_buf, int) __NORETURN;
void siglongjmp(sigjmp_buf, int) __NORETURN;
