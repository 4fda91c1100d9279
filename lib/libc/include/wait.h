/* An older name for <sys/wait.h>. */
#pragma once

#include <sys/wait.h>
