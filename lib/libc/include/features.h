/* Decides which names the headers declare, from the feature-test macros, much as Linux does under `cc -pthread`.
 *
 * ISO C and the POSIX of 1995 are always there. Parameters in public headers have no names, so that no macro of the
 * program can break a declaration.
 */
#pragma once

#if defined _GNU_SOURCE
#define __USE_GNU 1
#endif

#if defined _GNU_SOURCE || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _SVID_SOURCE ||                   \
    !(defined __STRICT_ANSI__ || defined _POSIX_SOURCE || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE)
#define __USE_MISC 1
#endif

#if defined __USE_MISC || defined _XOPEN_SOURCE
#define __USE_XOPEN 1
#endif

#if defined __USE_MISC || _POSIX_C_SOURCE - 0 >= 200809L || _XOPEN_SOURCE - 0 >= 700
#define __USE_XOPEN2K8 1
#endif

#if !defined _POSIX_C_SOURCE && defined __USE_XOPEN2K8
#define _POSIX_C_SOURCE 200809L
#endif

#define __WORDSIZE 32

#define __NORETURN                  __attribute__((__noreturn__))
#define __PRINTF(position, checked) __attribute__((__format__(__printf__, position, checked)))
#define __SCANF(position, checked)  __attribute__((__format__(__scanf__, position, checked)))

#include <sys/cdefs.h>
