/* The calling thread's last error. */
#pragma once

#include <features.h>

#include "../../abi/errno.h"

/* Errors that Latchkey never returns, but that programs mention. */
#define ENOTBLK         15
#define ENOSTR          60
#define ENOSR           63
#define ENOLINK         67
#define EMULTIHOP       72
#define EUSERS          87
#define ENOTSOCK        88
#define EDESTADDRREQ    89
#define EPROTOTYPE      91
#define ENOPROTOOPT     92
#define EPROTONOSUPPORT 93
#define EAFNOSUPPORT    97
#define EADDRINUSE      98
#define EADDRNOTAVAIL   99
#define ENETDOWN        100
#define ENETUNREACH     101
#define ENETRESET       102
#define ECONNABORTED    103
#define ECONNRESET      104
#define EISCONN         106
#define ENOTCONN        107
#define ECONNREFUSED    111
#define EHOSTDOWN       112
#define EHOSTUNREACH    113
#define ESTALE          116
#define EDQUOT          122

int *__errno_location(void) __attribute__((__const__));
#define errno (*__errno_location())

#ifdef __USE_GNU
typedef int error_t;
extern char *program_invocation_name, *program_invocation_short_name;
#endif
