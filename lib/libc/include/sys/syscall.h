/* The few of Linux's system calls that syscall() stands in for. The numbers are Linux's, not Latchkey's. */
#pragma once

#define __NR_getpid      20
#define __NR_getppid     64
#define __NR_sched_yield 158
#define __NR_gettid      224
#define __NR_futex       240

#define SYS_getpid      __NR_getpid
#define SYS_getppid     __NR_getppid
#define SYS_sched_yield __NR_sched_yield
#define SYS_gettid      __NR_gettid
#define SYS_futex       __NR_futex
