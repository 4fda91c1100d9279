/* Builds the address space that a program starts with, as abi/layout.h describes it. */
#include "proc/image.h"

#include "base/string.h"
#include "proc/elf.h"

enum { STACK_ALIGNMENT = 16 };

static size_t count_strings(struct strings strings)
{
    size_t count = 0;
    for (size_t i = 0; i < strings.size; i++)
        count += strings.bytes[i] == '\0';
    return count;
}

/* Copies the strings to `text`, and their addresses to *table. The stack is zero, so the NULL after them is there. */
static int put_strings(struct address_space *space, struct strings strings, uintptr_t text, uintptr_t *table)
{
    int result = space_write(space, text, strings.bytes, strings.size);
    for (size_t left = count_strings(strings), offset = 0; result == 0 && left > 0; left--) {
        uintptr_t address = text + offset;
        result = space_write(space, *table, &address, sizeof address);
        *table += sizeof address;
        offset += strlen(strings.bytes + offset) + 1;
    }
    *table += sizeof(uintptr_t);
    return result;
}

static int build_stack(struct image *image, struct strings arguments, struct strings environment)
{
    size_t count = count_strings(arguments), words = 1 + count + 1 + count_strings(environment) + 1;
    if (arguments.size + environment.size + (uint64_t)words * sizeof(uintptr_t) > ARGUMENTS_LIMIT)
        return -E2BIG;
    uintptr_t text = USER_END - arguments.size - environment.size;
    image->stack = ROUND_DOWN(text - words * sizeof(uintptr_t), STACK_ALIGNMENT);

    uintptr_t table = image->stack + sizeof count;
    bool is_built = space_reserve(image->space, USER_END - MAIN_STACK_SIZE, MAIN_STACK_SIZE, PAGE_WRITE) == 0 &&
                    space_write(image->space, image->stack, &count, sizeof count) == 0 &&
                    put_strings(image->space, arguments, text, &table) == 0 &&
                    put_strings(image->space, environment, text + arguments.size, &table) == 0;
    return is_built ? 0 : -ENOMEM;
}

int image_load(struct image *image, const struct module *program, struct strings arguments, struct strings environment)
{
    image->space = space_create();
    if (image->space == NULL)
        return -ENOMEM;
    int result = elf_load(program, image->space, &image->entry, &image->end);
    if (result == 0)
        result = build_stack(image, arguments, environment);
    if (result < 0)
        space_destroy(image->space);
    return result;
}
