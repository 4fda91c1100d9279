/* For programs that include this header without using it. Latchkey has no poll. */
#pragma once

#include <features.h>
