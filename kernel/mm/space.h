/* A program's address space. The page tables are its only record: an entry that is not present can still mean
 * "zeroed memory, once somebody touches it" or "a stack's guard".
 *
 * Addresses and lengths are page-aligned and lie between USER_START and USER_END. Callers let only one thread at a time
 * change or copy a space (see memory_lock in struct process); faults, reads and writes may come at any time.
 */
#pragma once

#include "mm/paging.h"
#include "sync/spinlock.h"

/* A page's kind and access, as bits of its entry. */
#define PAGE_READ     ENTRY_USER
#define PAGE_WRITE    (ENTRY_USER | ENTRY_WRITABLE)
#define PAGE_GUARD    (1u << 3)  /* only ever in an entry that is not present */
#define PAGE_SEALED   (1u << 8)  /* it may never become writable; to the CPU this is the global bit, which is off */
#define PAGE_TAKEN    (1u << 9)  /* the address is in use, with or without a page behind it */
#define PAGE_SHARED   (1u << 10) /* fork shares it instead of copying it */
#define PAGE_BORROWED (1u << 11) /* part of a module: never freed, and always sealed */

struct address_space {
    struct spinlock lock; /* guards the entries */
    uint32_t *directory;
    _Atomic uint32_t cpu_set; /* a bit for each CPU that has it in cr3 */
    uintptr_t search_top;     /* where space_find_room looks first */
    bool is_vital;            /* see page_alloc_for_fault */
};

/* The first two return NULL if memory runs out. Destroying needs interrupts on, and no thread may still use it. */
struct address_space *space_create(void);
struct address_space *space_copy(struct address_space *original);
void space_destroy(struct address_space *space);

/* Loads cr3; NULL for the kernel's mappings alone. Interrupts must be off. */
void space_activate(struct address_space *space);

bool space_is_unused(struct address_space *space, uintptr_t start, size_t length);

/* The start of a high unused range, or 0. */
uintptr_t space_find_room(struct address_space *space, size_t length);

/* These three fill an unused range, and return 0, or -ENOMEM with nothing changed.
 * Reserved pages are allocated when first touched. `page` gains a reference, unless it is borrowed.
 */
int space_reserve(struct address_space *space, uintptr_t start, size_t length, uint32_t flags);
int space_allocate(struct address_space *space, uintptr_t start, size_t length, uint32_t flags);
int space_map_page(struct address_space *space, uintptr_t address, void *page, uint32_t flags);

/* These two need interrupts on. The second returns 0, -ENOMEM for an unused page or -EACCES for a sealed one. */
void space_unmap(struct address_space *space, uintptr_t start, size_t length);
int space_protect(struct address_space *space, uintptr_t start, size_t length, uint32_t access);

/* The entry for any address, or 0. */
uint32_t space_entry(struct address_space *space, uintptr_t address);

/* Makes the access possible if it is allowed. Returns 0, -EFAULT or -ENOMEM. Never sleeps. */
int space_fault(struct address_space *space, uintptr_t address, bool is_write);

/* Copy from and to a space that need not be the current one, at any address. They return as space_fault does. */
int space_read(struct address_space *space, void *to, uintptr_t from, size_t length);
int space_write(struct address_space *space, uintptr_t to, const void *from, size_t length);
