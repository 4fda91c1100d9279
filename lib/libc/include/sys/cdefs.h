/* Macros that code written for Linux or BSD expects from any header. */
#pragma once

#define __BEGIN_DECLS
#define __END_DECLS
#define __THROW
#define __P(parameters)       parameters
#define __CONCAT(left, right) left##right
#define __STRING(text)        #text
#define __always_inline       __inline __attribute__((__always_inline__))
