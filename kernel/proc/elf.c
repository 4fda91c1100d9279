/* Reads a static i386 ELF executable. */
#include "proc/elf.h"

#include "abi/errno.h"
#include "base/macros.h"
#include "base/string.h"

enum { TYPE_EXECUTABLE = 2, MACHINE_386 = 3, SEGMENT_LOAD = 1, SEGMENT_INTERPRETER = 3, SEGMENT_WRITABLE = 2 };
enum { SECTION_SYMBOLS = 2, SYMBOL_TYPE_MASK = 0xF, SYMBOL_OBJECT = 1, SYMBOL_FUNCTION = 2 };

struct elf_header {
    char identity[16];
    uint16_t type, machine;
    uint32_t version, entry, segments_offset, sections_offset, flags;
    uint16_t header_size, segment_size, segment_count, section_size, section_count, names_section;
};

struct elf_segment {
    uint32_t type, offset, address, physical_address, file_size, memory_size, flags, alignment;
};

struct elf_section {
    uint32_t name, type, flags, address, offset, size, link, info, alignment, entry_size;
};

struct elf_symbol {
    uint32_t name, address, size;
    uint8_t info, other;
    uint16_t section;
};

/* NULL unless all of it lies within the file. */
static const void *part_of(const struct module *file, uint32_t offset, uint32_t size)
{
    return offset <= file->size && size <= file->size - offset ? file->start + offset : NULL;
}

static const struct elf_header *header_of(const struct module *file)
{
    static const char little_endian_32_bit[] = "\177ELF\1\1";
    const struct elf_header *header = part_of(file, 0, sizeof *header);
    bool is_ours = header != NULL &&
                   memcmp(header->identity, little_endian_32_bit, strlen(little_endian_32_bit)) == 0 &&
                   header->type == TYPE_EXECUTABLE && header->machine == MACHINE_386;
    return is_ours ? header : NULL;
}

/* Code is mapped where the loader put it. That saves a copy, and QEMU does not have to translate it again. */
static uintptr_t borrow_pages(const struct module *file, const struct elf_segment *segment, struct address_space *space)
{
    uintptr_t address = ROUND_DOWN(segment->address, PAGE_SIZE),
              offset = segment->offset - (segment->address - address);
    if ((segment->flags & SEGMENT_WRITABLE) || segment->file_size != segment->memory_size)
        return address;
    for (; address < segment->address + segment->file_size; address += PAGE_SIZE, offset += PAGE_SIZE) {
        void *page = (void *)part_of(file, offset, PAGE_SIZE);
        if (page == NULL || (uintptr_t)page % PAGE_SIZE != 0 ||
            space_map_page(space, address, page, PAGE_READ | PAGE_SEALED | PAGE_BORROWED) < 0)
            break;
    }
    return address;
}

/* Segments come in order of address, and *end is where the one before ended. */
static int load_segment(const struct module *file, const struct elf_segment *segment, struct address_space *space,
                        uintptr_t *end)
{
    const uintptr_t limit = USER_END - MAIN_STACK_SIZE;
    const char *bytes = segment->file_size == 0 ? file->start : part_of(file, segment->offset, segment->file_size);
    if (bytes == NULL || segment->file_size > segment->memory_size || segment->address < *end ||
        segment->address >= limit || segment->memory_size > limit - segment->address)
        return -ENOEXEC;
    *end = ROUND_UP(segment->address + segment->memory_size, PAGE_SIZE);

    uintptr_t rest = borrow_pages(file, segment, space);
    size_t skipped = MIN(MAX(rest, segment->address) - segment->address, segment->file_size);
    if (space_reserve(space, rest, *end - rest, PAGE_WRITE) < 0 ||
        space_write(space, segment->address + skipped, bytes + skipped, segment->file_size - skipped) < 0)
        return -ENOMEM;
    return segment->flags & SEGMENT_WRITABLE ? 0 : space_protect(space, rest, *end - rest, PAGE_READ);
}

int elf_load(const struct module *program, struct address_space *space, uintptr_t *entry, uintptr_t *end)
{
    const struct elf_header *header = header_of(program);
    if (header == NULL || header->segment_size != sizeof(struct elf_segment))
        return -ENOEXEC;
    const struct elf_segment *segments =
        part_of(program, header->segments_offset, header->segment_count * sizeof *segments);
    if (segments == NULL)
        return -ENOEXEC;

    *end = USER_START;
    for (const struct elf_segment *segment = segments; segment < segments + header->segment_count; segment++) {
        if (segment->type == SEGMENT_INTERPRETER)
            return -ENOEXEC;
        int result =
            segment->type == SEGMENT_LOAD && segment->memory_size > 0 ? load_segment(program, segment, space, end) : 0;
        if (result < 0)
            return result;
    }
    *entry = header->entry;
    return space_entry(space, *entry) != 0 ? 0 : -ENOEXEC;
}

const char *elf_symbol_at(const struct module *program, uintptr_t address, uintptr_t *offset)
{
    const struct elf_header *header = header_of(program);
    const struct elf_section *sections =
        part_of(program, header->sections_offset, header->section_count * sizeof *sections);
    for (size_t i = 0; sections != NULL && i < header->section_count; i++) {
        if (sections[i].type != SECTION_SYMBOLS || sections[i].link >= header->section_count)
            continue;
        const struct elf_section *strings = &sections[sections[i].link];
        const struct elf_symbol *symbols = part_of(program, sections[i].offset, sections[i].size);
        const char *names = part_of(program, strings->offset, strings->size);
        if (symbols == NULL || names == NULL || strings->size == 0 || names[strings->size - 1] != '\0')
            return NULL;
        for (const struct elf_symbol *symbol = symbols; symbol < symbols + sections[i].size / sizeof *symbol;
             symbol++) {
            int type = symbol->info & SYMBOL_TYPE_MASK;
            if ((type == SYMBOL_OBJECT || type == SYMBOL_FUNCTION) && address - symbol->address < symbol->size &&
                symbol->name < strings->size) {
                *offset = address - symbol->address;
                return names + symbol->name;
            }
        }
        break; /* a file has one symbol table, and one that claimed thousands would keep a report busy for hours */
    }
    return NULL;
}
