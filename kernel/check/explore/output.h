/* The program's standard streams during a search, and the distinct outputs that its schedules give. */
#pragma once

#include "abi/link.h"
#include "check/explore/run.h"

void output_reset(void);

/* For struct watcher. */
bool output_write(enum link_type type, const void *bytes, size_t length);
int output_read_input(char *to, size_t size);

/* Of the present run's standard output. */
uint32_t output_hash(void);

/* Counts the output of the run that has just ended without a failure. */
void output_count(void);
uint32_t output_distinct(void);

/* Shrinks and sends one schedule for each of the first few. Returns false if there were more. */
bool output_send_outcomes(struct turn *scratch);
