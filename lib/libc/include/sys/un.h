/* For programs that include this header without using it. Latchkey has no call for sockets. */
#pragma once

#include <string.h>
