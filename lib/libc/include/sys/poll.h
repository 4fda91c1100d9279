/* Another name for <poll.h>. */
#pragma once

#include <poll.h>
