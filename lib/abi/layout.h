/* Where a program lives in its address space.
 *
 * A program is a static i386 ELF executable linked at or above USER_START, with page-aligned segments. Its heap follows
 * its last segment, mappings are placed from the top down, and the first thread's stack is at the very top. It starts
 * with the stack pointer at argc, which is followed by argv, NULL, envp and NULL.
 */
#pragma once

#define USER_START      0x40000000u
#define USER_END        0xF0000000u
#define MAIN_STACK_SIZE (8u << 20)
#define ARGUMENTS_LIMIT (128u << 10) /* bytes of argv and envp together, pointers included */

#define DESCRIPTOR_LIMIT 256 /* open descriptors in one process */
