/* Messages on stderr that begin with the program's name, as on BSD. The forms without x add errno's text. */
#pragma once

#include <features.h>

void warn(const char *, ...) __PRINTF(1, 2);
void warnx(const char *, ...) __PRINTF(1, 2);
void vwarn(const char *, __builtin_va_list) __PRINTF(1, 0);
void vwarnx(const char *, __builtin_va_list) __PRINTF(1, 0);
void err(int, const char *, ...) __PRINTF(2, 3) __NORETURN;
void errx(int, const char *, ...) __PRINTF(2, 3) __NORETURN;
void verr(int, const char *, __builtin_va_list) __PRINTF(2, 0) __NORETURN;
void verrx(int, const char *, __builtin_va_list) __PRINTF(2, 0) __NORETURN;
