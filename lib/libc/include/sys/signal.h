/* Another name for <signal.h>. */
#pragma once

#include <signal.h>
