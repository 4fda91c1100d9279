/* The segment selectors. sysenter and sysexit dictate the order of the first four. Assembly includes this too. */
#pragma once

#define KERNEL_CODE       0x08
#define KERNEL_DATA       0x10
#define USER_CODE         0x1B
#define USER_DATA         0x23 /* in ds and es in both rings: paging does the protecting */
#define CPU_SEGMENT       0x2B /* in fs: based at this CPU's struct cpu */
#define TLS_SEGMENT       0x33 /* in gs: based at the running thread's thread-local storage */
#define MAIN_TASK         0x38
#define DOUBLE_FAULT_TASK 0x40
#define SEGMENT_COUNT     9

#define FLAG_RESERVED    0x00002 /* always set in eflags */
#define FLAG_TRAP        0x00100
#define FLAG_INTERRUPTS  0x00200
#define FLAG_DIRECTION   0x00400
#define FLAG_NESTED_TASK 0x04000
