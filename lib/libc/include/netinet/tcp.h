/* For programs that include this header without using it. Latchkey has no network. */
#pragma once

#include <features.h>
