/* Turning the machine off. */
#pragma once

/* The statuses that the kernel itself gives. */
enum { STATUS_DEADLOCK = 123, STATUS_TIMEOUT = 124, STATUS_NO_RESULT = 125, STATUS_SIGNAL_BASE = 128 };

/* Tells the host the status. With an isa-debug-exit device at port 0xF4, QEMU exits non-zero unless it is 0. */
_Noreturn void power_off(int status);
