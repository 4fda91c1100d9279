/* For programs that include this header without using it. Latchkey has no user contexts. */
#pragma once

#include <features.h>
