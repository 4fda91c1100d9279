/* Hands out the slots of the kernel's stack area. */
#include "mm/stack.h"

#include "mm/tlb.h"
#include "sync/spinlock.h"

enum { SPARES_KEPT = 128, TRIM_BATCH = 128 };

static struct spinlock stack_lock = SPINLOCK_INIT("stacks"); /* guards these, and the area's page tables */
static char *spares;                                         /* the top word of each holds the next */
static size_t spare_count;
static size_t next_slot;

/* The entries of the stack's pages. A slot lies within one table, so they are in a row. */
static uint32_t *entries_of(const char *top)
{
    return paging_entry(kernel_directory, (uintptr_t)top - STACK_PAGES * PAGE_SIZE);
}

static void release_pages(uint32_t *entries)
{
    for (size_t i = 0; i < STACK_PAGES; i++) {
        if (entries[i] != 0)
            pages_release(entry_page(entries[i]), 1);
        entries[i] = 0;
    }
}

static char *map_new_stack(void)
{
    for (size_t tried = 0; tried < STACK_LIMIT; tried++) {
        next_slot = next_slot % STACK_LIMIT + 1;
        char *top = (char *)(USER_END + next_slot * STACK_SLOT_SIZE);
        uint32_t *entries = entries_of(top);
        if (entries[0] != 0)
            continue;
        for (size_t i = 0; i < STACK_PAGES; i++) {
            void *page = pages_alloc(1);
            if (page == NULL) {
                release_pages(entries);
                return NULL;
            }
            entries[i] = (uintptr_t)page;
        }
        for (size_t i = 0; i < STACK_PAGES; i++)
            entries[i] |= ENTRY_KERNEL;
        return top;
    }
    return NULL;
}

static char *take_spare(void)
{
    char *top = spares;
    spares = ((char **)top)[-1];
    spare_count--;
    return top;
}

char *stack_alloc(void)
{
    spinlock_acquire(&stack_lock);
    char *top = spare_count > 0 ? take_spare() : map_new_stack();
    spinlock_release(&stack_lock);
    return top;
}

void stack_free(char *top)
{
    spinlock_acquire(&stack_lock);
    ((char **)top)[-1] = spares;
    spares = top;
    spare_count++;
    spinlock_release(&stack_lock);
}

void stack_trim(void)
{
    while (spare_count > SPARES_KEPT) {
        uint32_t *batch[TRIM_BATCH];
        size_t count = 0;
        spinlock_acquire(&stack_lock);
        for (; count < TRIM_BATCH && spare_count > SPARES_KEPT; count++) {
            batch[count] = entries_of(take_spare());
            for (size_t i = 0; i < STACK_PAGES; i++)
                batch[count][i] &= ~ENTRY_PRESENT;
        }
        spinlock_release(&stack_lock);

        tlb_flush(ALL_CPUS);
        spinlock_acquire(&stack_lock);
        while (count > 0)
            release_pages(batch[--count]);
        spinlock_release(&stack_lock);
    }
}

size_t stack_spare_pages(void)
{
    return spare_count * STACK_PAGES;
}

bool stack_contains(uintptr_t address)
{
    return address >= USER_END && address < STACKS_END && address % sizeof(uint32_t) == 0 &&
           (*paging_entry(kernel_directory, address) & ENTRY_PRESENT);
}
