/* Linux's call for settings of a thread. Latchkey knows the thread's name alone. */
#pragma once

#include <features.h>

#define PR_SET_NAME 15
#define PR_GET_NAME 16

int prctl(int, ...);
