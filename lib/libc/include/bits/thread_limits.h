/* The limits of threads and semaphores, for <limits.h>. */
#pragma once

#define PTHREAD_STACK_MIN             16384
#define PTHREAD_KEYS_MAX              1024
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define SEM_VALUE_MAX                 2147483647
