/* For programs that include this header without using it. Latchkey has no call for System V message queues. */
#pragma once

#include <sys/ipc.h>
