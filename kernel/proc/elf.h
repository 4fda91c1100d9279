/* Programs as ELF files. Nothing in one is trusted. */
#pragma once

#include "mm/space.h"
#include "multiboot.h"

/* Maps the program's segments into an empty space, and gives its entry and the page after its last segment.
 * Returns 0, -ENOEXEC or -ENOMEM.
 */
int elf_load(const struct module *program, struct address_space *space, uintptr_t *entry, uintptr_t *end);

/* The name of the function or variable that covers the address, and how far into it that is; or NULL. */
const char *elf_symbol_at(const struct module *program, uintptr_t address, uintptr_t *offset);
