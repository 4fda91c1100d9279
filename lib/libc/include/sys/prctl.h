/* For programs that include this header without using it. Latchkey has no prctl. */
#pragma once

#include <features.h>
