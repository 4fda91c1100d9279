/* What fork() needs from the allocator: a heap that no other thread is in the middle of changing. */
#pragma once

#include "libc/internal.h"

extern struct library_lock heap_lock;
