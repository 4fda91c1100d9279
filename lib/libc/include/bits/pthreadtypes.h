/* Another name for <bits/pthread_types.h>. */
#pragma once

#include <bits/pthread_types.h>
