/* For programs that include this header without using it. Latchkey has no call for wide characters. */
#pragma once

#include <stddef.h>
