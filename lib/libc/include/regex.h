/* For programs that include this header without using it. Latchkey has no regular expressions. */
#pragma once

#include <features.h>
