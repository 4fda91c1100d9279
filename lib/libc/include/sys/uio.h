/* For programs that include this header without using it. Latchkey has no readv or writev. */
#pragma once

#include <sys/types.h>
