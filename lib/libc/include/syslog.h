/* For programs that include this header without using it. Latchkey has no call for the system log. */
#pragma once

#include <stdarg.h>
