/* The 80 by 25 text screen. The caller keeps writers apart. */
#pragma once

#include <stddef.h>

void vga_clear(void);
void vga_write(const char *text, size_t length);
