/* Reads the Multiboot information table. */
#include "multiboot.h"

#include "abi/layout.h"
#include "base/macros.h"
#include "base/string.h"

#include <stdbool.h>

enum { LOADER_MAGIC = 0x2BADB002, HAS_MEMORY = 1 << 0, HAS_COMMAND_LINE = 1 << 2, HAS_MODULES = 1 << 3 };
enum { MEGABYTE = 1 << 20, NAMES_SIZE = 32768 };

struct multiboot_module {
    const char *start, *end, *string;
    uint32_t reserved;
};

struct multiboot_table {
    uint32_t flags;
    uint32_t lower_kilobytes, upper_kilobytes;
    uint32_t boot_device;
    const char *command_line;
    uint32_t module_count;
    const struct multiboot_module *modules;
};

struct boot_facts boot;

static int hex_digit(char character)
{
    static const char digits[] = "0123456789abcdef";
    const char *found = character > ' ' ? strchr(digits, character | ('a' - 'A')) : NULL;
    return found != NULL ? found - digits : -1;
}

/* Returns a lasting copy of the word with each %XX decoded, or NULL if there is no more room. */
static const char *keep_name(const char *word)
{
    static char names[NAMES_SIZE];
    static size_t used;
    const char *name = names + used;
    for (; used < sizeof names; word++) {
        bool is_end = *word == ' ' || *word == '\0';
        bool is_coded = *word == '%' && hex_digit(word[1]) >= 0 && hex_digit(word[2]) >= 0;
        names[used++] = is_end ? '\0' : is_coded ? (char)(hex_digit(word[1]) * 16 + hex_digit(word[2])) : *word;
        if (is_end)
            return name;
        word += is_coded ? 2 : 0;
    }
    return NULL;
}

static const char *add_module(const struct multiboot_module *given)
{
    static const char *const keys[] = {[MODULE_PROGRAM] = "program=", [MODULE_FILE] = "file=", [MODULE_DATA] = "data="};
    if (boot.module_count == MODULE_LIMIT)
        return "there are more than 512 modules";
    if (given->end < given->start || (uintptr_t)given->end > MIN(boot.memory_end, USER_START))
        return "a module does not fit in memory";
    if (given->end > given->start && (uintptr_t)given->start < MEGABYTE)
        return "a module lies below 1 MB, where the other CPUs start";

    /* QEMU starts the string with the file's name, and GRUB does not. */
    for (const char *word = given->string; word != NULL; word = strchr(word, ' ')) {
        word += *word == ' ';
        for (size_t kind = 0; kind < COUNT_OF(keys); kind++) {
            if (strncmp(word, keys[kind], strlen(keys[kind])) == 0) {
                const char *name = keep_name(word + strlen(keys[kind]));
                boot.modules[boot.module_count++] =
                    (struct module){kind, name, given->start, given->end - given->start};
                return name != NULL ? NULL : "the modules' names are longer than 32 KB in all";
            }
        }
    }
    return "a module's string has no word program=NAME, file=NAME or data=NAME";
}

const char *multiboot_read(uint32_t magic, const void *table)
{
    const struct multiboot_table *given = table;
    if (magic != LOADER_MAGIC)
        return "the kernel was not started by a Multiboot loader";
    if (given->flags & HAS_COMMAND_LINE) {
        size_t length = strnlen(given->command_line, COMMAND_LINE_SIZE);
        memcpy(boot.command_line, given->command_line, MIN(length, COMMAND_LINE_SIZE - 1u));
        if (length == COMMAND_LINE_SIZE)
            return "the command line is longer than 1023 bytes";
    }
    if (!(given->flags & HAS_MEMORY))
        return "the loader did not say how much memory there is";
    boot.memory_end = MEGABYTE + MIN(given->upper_kilobytes, USER_START / 1024) * 1024;

    const char *problem = NULL;
    for (size_t i = 0; problem == NULL && (given->flags & HAS_MODULES) && i < given->module_count; i++)
        problem = add_module(&given->modules[i]);
    return problem;
}

const struct module *module_find(enum module_kind kind, const char *name)
{
    for (int i = 0; i < boot.module_count; i++)
        if (boot.modules[i].kind == kind && strcmp(boot.modules[i].name, name) == 0)
            return &boot.modules[i];
    return NULL;
}
