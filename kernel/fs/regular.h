/* Regular files, which live in RAM. Each read and each write is one step: nobody sees half of it. */
#pragma once

#include "fs/node.h"
#include "mm/space.h"

extern const struct node_kind regular_kind;

void regular_resize(struct node *node, uint32_t size);

/* Fills an unused range with the file's own pages if `flags` has PAGE_SHARED, or else with a copy.
 * Needs the process's memory_lock. Returns 0, or -ENOMEM with the range unused.
 */
int regular_map(struct node *node, uint32_t offset, struct address_space *space, uintptr_t start, size_t length,
                uint32_t flags);
