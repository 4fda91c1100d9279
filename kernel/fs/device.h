/* The devices: the console's three streams, /dev/null, /dev/zero and /dev/urandom. */
#pragma once

#include "fs/node.h"

enum { CONSOLE_STREAMS = 3 };

/* These have no names, and are never freed. */
extern struct node console_nodes[CONSOLE_STREAMS];

extern const struct node_kind null_kind, zero_kind, random_kind;

void device_init_console(void);
bool device_is_terminal(const struct node *node);

/* Makes /dev/urandom give the same bytes from here on, whenever it is given this seed. */
void device_seed_random(uint64_t seed);
