/* For programs that include this header without using it. Latchkey has no call for the network. */
#pragma once

#include <netinet/in.h>
