/* For programs that include this header without using it. Latchkey has no uname. */
#pragma once

#include <features.h>
