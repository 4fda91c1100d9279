/* For programs that include this header without using it. Latchkey has no ioctl. */
#pragma once

#include <bits/types.h>
