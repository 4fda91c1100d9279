/* The text of reports and listings. One is written at a time, under process_lock or by a panic. */
#pragma once

#include "abi/link.h"
#include "multiboot.h"

#include <stdbool.h>

extern enum link_type report_stream; /* LINK_REPORT, except during a listing */
extern bool report_is_muted;

void report_printf(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints the kernel's own words for an address in `program` (NULL for the kernel), marked for the host to improve. */
void report_mark(enum mark_kind kind, const struct module *program, const uintptr_t *values, int count,
                 const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Replaces the control characters in a name that a program chose, so that it stays plain text. */
void report_clean_name(char *name);
