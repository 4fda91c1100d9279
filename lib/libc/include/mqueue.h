/* For programs that include this header without using it. Latchkey has no call for message queues. */
#pragma once

#include <fcntl.h>
