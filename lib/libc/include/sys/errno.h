/* Another name for <errno.h>. */
#pragma once

#include <errno.h>
