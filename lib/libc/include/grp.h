/* For programs that include this header without using it. Latchkey has no call for groups. */
#pragma once

#include <bits/types.h>
