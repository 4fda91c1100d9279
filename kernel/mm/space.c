/* Fills, empties and copies a program's page tables. */
#include "mm/space.h"

#include "abi/errno.h"
#include "base/macros.h"
#include "base/string.h"
#include "mm/heap.h"
#include "mm/tlb.h"

/* Far below the first stack, so that even a huge frame overflows into nothing. */
#define MAPPINGS_TOP (USER_END - 8 * MAIN_STACK_SIZE)

static uint32_t make_entry(void *page, uint32_t flags)
{
    bool is_present = page != NULL && (flags & ENTRY_USER);
    return (uintptr_t)page | (flags & ~ENTRY_PRESENT) | PAGE_TAKEN | ENTRY_TOUCHED | (is_present ? ENTRY_PRESENT : 0);
}

static uint32_t entry_flags(uint32_t entry)
{
    return entry & (PAGE_SIZE - 1);
}

static void release_entry(uint32_t *entry)
{
    if (entry_page(*entry) != NULL && !(*entry & PAGE_BORROWED))
        pages_release(entry_page(*entry), 1);
    *entry = 0;
}

/* Tables stay until the space is destroyed, so a pointer to an entry never dangles. */
static int add_tables(struct address_space *space, uintptr_t start, size_t length)
{
    for (uintptr_t index = start / TABLE_SPAN; index * TABLE_SPAN < start + length; index++) {
        if (space->directory[index] != 0)
            continue;
        void *table = pages_alloc(1);
        if (table == NULL)
            return -ENOMEM;
        space->directory[index] = (uintptr_t)table | ENTRY_KERNEL | ENTRY_USER;
    }
    return 0;
}

static void flush(struct address_space *space)
{
    /* A CPU that we do not see in the set loads cr3 after this point, and so finds the new entries. */
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    tlb_flush(space->cpu_set);
}

struct address_space *space_create(void)
{
    struct address_space *space = heap_alloc(sizeof *space);
    if (space == NULL)
        return NULL;
    space->directory = pages_alloc(1);
    if (space->directory == NULL) {
        heap_free(space);
        return NULL;
    }
    memcpy(space->directory, kernel_directory, PAGE_SIZE);
    spinlock_init(&space->lock, "address space");
    space->search_top = MAPPINGS_TOP;
    return space;
}

static bool copy_table(uint32_t *to, const volatile uint32_t *from)
{
    for (size_t i = 0; i < TABLE_ENTRIES; i++) {
        uint32_t entry = from[i];
        void *page = entry_page(entry);
        if (page != NULL && (entry & PAGE_SHARED)) {
            page_share(page);
        } else if (page != NULL && !(entry & PAGE_BORROWED)) {
            void *copy = pages_alloc(1);
            if (copy == NULL)
                return false;
            entry = make_entry(memcpy(copy, page, PAGE_SIZE), entry_flags(entry));
        }
        to[i] = entry;
    }
    return true;
}

struct address_space *space_copy(struct address_space *original)
{
    struct address_space *space = space_create();
    if (space == NULL)
        return NULL;
    space->search_top = original->search_top;
    for (uintptr_t address = USER_START; address < USER_END; address += TABLE_SPAN) {
        const uint32_t *table = paging_entry(original->directory, address);
        if (table != NULL &&
            (add_tables(space, address, 1) < 0 || !copy_table(paging_entry(space->directory, address), table))) {
            space_destroy(space);
            return NULL;
        }
    }
    return space;
}

void space_destroy(struct address_space *space)
{
    flush(space); /* idle CPUs may still be borrowing it */
    for (uintptr_t address = USER_START; address < USER_END; address += TABLE_SPAN) {
        uint32_t *table = paging_entry(space->directory, address);
        if (table == NULL)
            continue;
        for (size_t i = 0; i < TABLE_ENTRIES; i++)
            if (table[i] >= PAGE_SIZE)
                release_entry(&table[i]);
        pages_release(table, 1);
    }
    pages_release(space->directory, 1);
    heap_free(space);
}

void space_activate(struct address_space *space)
{
    struct cpu *cpu = current_cpu();
    if (space != NULL)
        space->cpu_set |= 1u << cpu->index;
    control_write(cr3, space != NULL ? space->directory : kernel_directory);
    if (cpu->space != NULL && cpu->space != space)
        cpu->space->cpu_set &= ~(1u << cpu->index);
    cpu->space = space;
}

uint32_t space_entry(struct address_space *space, uintptr_t address)
{
    if (address < USER_START || address >= USER_END)
        return 0;
    const volatile uint32_t *entry = paging_entry(space->directory, address);
    return entry != NULL ? *entry : 0;
}

bool space_is_unused(struct address_space *space, uintptr_t start, size_t length)
{
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE)
        if (space_entry(space, start + offset) != 0)
            return false;
    return true;
}

static uintptr_t find_room_below(struct address_space *space, uintptr_t top, size_t length)
{
    size_t room = 0;
    for (uintptr_t address = top - PAGE_SIZE; address >= USER_START; address -= PAGE_SIZE) {
        room = space_entry(space, address) == 0 ? room + PAGE_SIZE : 0;
        if (room == length)
            return address;
    }
    return 0;
}

uintptr_t space_find_room(struct address_space *space, size_t length)
{
    uintptr_t start = find_room_below(space, space->search_top, length);
    if (start == 0)
        start = find_room_below(space, MAPPINGS_TOP, length);
    if (start != 0)
        space->search_top = start;
    return start;
}

int space_reserve(struct address_space *space, uintptr_t start, size_t length, uint32_t flags)
{
    if (add_tables(space, start, length) < 0)
        return -ENOMEM;
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE)
        *paging_entry(space->directory, start + offset) = make_entry(NULL, flags);
    return 0;
}

int space_allocate(struct address_space *space, uintptr_t start, size_t length, uint32_t flags)
{
    if (length / PAGE_SIZE > page_free_count() || add_tables(space, start, length) < 0)
        return -ENOMEM;
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE) {
        void *page = pages_alloc(1);
        if (page == NULL) {
            space_unmap(space, start, offset);
            return -ENOMEM;
        }
        *paging_entry(space->directory, start + offset) = make_entry(page, flags);
    }
    return 0;
}

int space_map_page(struct address_space *space, uintptr_t address, void *page, uint32_t flags)
{
    if (add_tables(space, address, PAGE_SIZE) < 0)
        return -ENOMEM;
    if (!(flags & PAGE_BORROWED))
        page_share(page);
    *paging_entry(space->directory, address) = make_entry(page, flags);
    return 0;
}

/* A range can have 700,000 pages, and interrupts must not stay off for that many. The caller holds the lock. */
static uint32_t *next_entry(struct address_space *space, uintptr_t address)
{
    if (address % TABLE_SPAN == 0) {
        spinlock_release(&space->lock);
        spinlock_acquire(&space->lock);
    }
    return paging_entry(space->directory, address);
}

/* Gives every page of the range that is in use a new access, and returns once no CPU remembers the old one. */
static void change_access(struct address_space *space, uintptr_t start, size_t length, uint32_t access)
{
    bool was_present = false;
    spinlock_acquire(&space->lock);
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE) {
        uint32_t *entry = next_entry(space, start + offset);
        if (entry == NULL || *entry == 0)
            continue;
        was_present |= *entry & ENTRY_PRESENT;
        *entry = make_entry(entry_page(*entry), (entry_flags(*entry) & ~(PAGE_WRITE | PAGE_GUARD)) | access);
    }
    spinlock_release(&space->lock);
    if (was_present)
        flush(space);
}

void space_unmap(struct address_space *space, uintptr_t start, size_t length)
{
    /* A page must be out of every CPU's reach before somebody else can be given it. */
    change_access(space, start, length, 0);
    spinlock_acquire(&space->lock);
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE) {
        uint32_t *entry = next_entry(space, start + offset);
        if (entry != NULL)
            release_entry(entry);
    }
    spinlock_release(&space->lock);
    space->search_top = MIN(MAX(space->search_top, start + length), MAPPINGS_TOP);
}

int space_protect(struct address_space *space, uintptr_t start, size_t length, uint32_t access)
{
    for (size_t offset = 0; offset < length; offset += PAGE_SIZE) {
        uint32_t entry = space_entry(space, start + offset);
        if (entry == 0)
            return -ENOMEM;
        if ((entry & PAGE_SEALED) && access == PAGE_WRITE)
            return -EACCES;
    }
    change_access(space, start, length, access);
    return 0;
}

/* The caller holds the lock. Two threads may fault on one page; the second finds it there. */
static int make_accessible(struct address_space *space, uintptr_t address, bool is_write)
{
    uint32_t entry = space_entry(space, address), needed = is_write ? PAGE_WRITE : PAGE_READ;
    if ((entry & needed) != needed)
        return -EFAULT;
    if (entry_page(entry) != NULL)
        return 0;
    void *page = page_alloc_for_fault(space->is_vital);
    if (page == NULL)
        return -ENOMEM;
    *paging_entry(space->directory, address) = make_entry(page, entry);
    return 0;
}

int space_fault(struct address_space *space, uintptr_t address, bool is_write)
{
    spinlock_acquire(&space->lock);
    int result = make_accessible(space, address, is_write);
    spinlock_release(&space->lock);
    return result;
}

static int transfer(struct address_space *space, uintptr_t address, char *buffer, size_t length, bool is_write)
{
    int result = 0;
    for (size_t done = 0, part; result == 0 && done < length; done += part, address += part) {
        part = MIN(length - done, PAGE_SIZE - address % PAGE_SIZE);
        spinlock_acquire(&space->lock);
        result = make_accessible(space, address, is_write);
        if (result == 0) {
            char *inside = (char *)entry_page(space_entry(space, address)) + address % PAGE_SIZE;
            memcpy(is_write ? inside : buffer + done, is_write ? buffer + done : inside, part);
        }
        spinlock_release(&space->lock);
    }
    return result;
}

int space_read(struct address_space *space, void *to, uintptr_t from, size_t length)
{
    return transfer(space, from, to, length, false);
}

int space_write(struct address_space *space, uintptr_t to, const void *from, size_t length)
{
    return transfer(space, to, (char *)from, length, true);
}
