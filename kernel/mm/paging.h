/* Page tables, and the kernel's part of every address space.
 *
 *   0          to USER_START   physical memory, one to one; the first page is left out, to catch NULL
 *   USER_START to USER_END     the program
 *   USER_END   to STACKS_END   kernel stacks
 *   above that                 the local APIC
 */
#pragma once

#include "abi/layout.h"
#include "mm/page.h"

#define STACKS_END 0xFEC00000u

#define TABLE_ENTRIES 1024u
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE)

#define ENTRY_PRESENT  (1u << 0)
#define ENTRY_WRITABLE (1u << 1)
#define ENTRY_USER     (1u << 2)
#define ENTRY_UNCACHED (1u << 4)
#define ENTRY_TOUCHED  (3u << 5) /* accessed and dirty: set from the start, so that the CPU never writes to a table */
#define ENTRY_LARGE    (1u << 7)
#define ENTRY_KERNEL   (ENTRY_PRESENT | ENTRY_WRITABLE | ENTRY_TOUCHED)

extern uint32_t kernel_directory[TABLE_ENTRIES];

/* The page or table that an entry points at, or NULL. */
static inline void *entry_page(uint32_t entry)
{
    return (void *)(entry & ~(PAGE_SIZE - 1));
}

/* The entry that maps `address`, or NULL if its table is missing. Not for the addresses in large pages. */
static inline uint32_t *paging_entry(const uint32_t *directory, uintptr_t address)
{
    uint32_t *table = entry_page(directory[address / TABLE_SPAN]);
    return table == NULL ? NULL : &table[address / PAGE_SIZE % TABLE_ENTRIES];
}

/* The first builds kernel_directory; each CPU calls the second. */
void paging_init(void);
void paging_turn_on(void);
