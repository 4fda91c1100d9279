/* For programs that include this header without using it. Latchkey has no call for shared libraries. */
#pragma once

#include <features.h>
