/* What the boot loader handed over, copied out of its tables before that memory is reused. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MODULE_LIMIT = 512, COMMAND_LINE_SIZE = 1024 };

/* A module's string says which it is, in a word `program=NAME`, `file=NAME` or `data=NAME`, with %XX for odd bytes. */
enum module_kind { MODULE_PROGRAM, MODULE_FILE, MODULE_DATA };

struct module {
    enum module_kind kind;
    const char *name;
    const char *start;
    size_t size;
};

struct boot_facts {
    uintptr_t memory_end; /* of the memory that runs on from 1 MB without a hole */
    char command_line[COMMAND_LINE_SIZE];
    int module_count;
    struct module modules[MODULE_LIMIT];
};

extern struct boot_facts boot;

/* Fills in `boot`. Returns NULL, or what is wrong. */
const char *multiboot_read(uint32_t magic, const void *table);

/* NULL if there is none. */
const struct module *module_find(enum module_kind kind, const char *name);
