/* The page allocator: a bitmap of free pages, and a reference count for each. */
#include "mm/page.h"

#include "abi/layout.h"
#include "base/macros.h"
#include "base/string.h"
#include "check/panic.h"
#include "mm/denial.h"
#include "multiboot.h"
#include "sync/spinlock.h"

enum { PAGE_LIMIT = USER_START / PAGE_SIZE, RESERVE_SHARE = 32, VITAL_RESERVE = 64 };

extern const char kernel_end[];

static struct spinlock page_lock = SPINLOCK_INIT("pages"); /* guards all below */
static uint32_t free_map[PAGE_LIMIT / 32];
static uint32_t *references;
static size_t page_end;     /* the number of the page after the last */
static size_t search_start; /* no page below this is free */
static size_t total_count, free_count;

static bool is_free(size_t page)
{
    return free_map[page / 32] >> page % 32 & 1;
}

static void set_free(size_t page, bool should_be_free)
{
    if (is_free(page) == should_be_free)
        return;
    free_map[page / 32] ^= 1u << page % 32;
    free_count += should_be_free ? 1 : -1;
}

/* The lowest run that is long enough, or 0. Reusing low pages keeps the host's memory and caches warm. */
static size_t find_run(size_t count)
{
    while (search_start < page_end && !is_free(search_start))
        search_start += free_map[search_start / 32] == 0 ? 32 - search_start % 32 : 1;
    for (size_t page = search_start, length = 0; page < page_end; page++) {
        length = is_free(page) ? length + 1 : 0;
        if (length == count)
            return page + 1 - count;
    }
    return 0;
}

static void keep_out(uintptr_t start, uintptr_t end)
{
    for (size_t page = start / PAGE_SIZE; page < page_end && page * PAGE_SIZE < end; page++)
        set_free(page, false);
}

void page_init(void)
{
    page_end = MIN(boot.memory_end, USER_START) / PAGE_SIZE;
    memset(free_map, 0xFF, page_end / 32 * sizeof *free_map);
    page_end = ROUND_DOWN(page_end, 32);
    free_count = page_end;
    keep_out(0, (uintptr_t)kernel_end);
    for (int i = 0; i < boot.module_count; i++)
        keep_out((uintptr_t)boot.modules[i].start, (uintptr_t)boot.modules[i].start + boot.modules[i].size);

    size_t table_pages = ROUND_UP(page_end * sizeof *references, PAGE_SIZE) / PAGE_SIZE;
    references = (uint32_t *)(find_run(table_pages) * PAGE_SIZE);
    if (references == NULL)
        refuse("there is too little memory for the kernel and its modules");
    keep_out((uintptr_t)references, (uintptr_t)(references + page_end));
    total_count = free_count;
}

static void *allocate(size_t count, size_t reserve)
{
    if (allocation_is_denied())
        return NULL;
    spinlock_acquire(&page_lock);
    size_t first = count <= free_count && free_count - count >= reserve ? find_run(count) : 0;
    for (size_t i = 0; first != 0 && i < count; i++) {
        set_free(first + i, false);
        references[first + i] = 1;
    }
    spinlock_release(&page_lock);
    return first == 0 ? NULL : memset((void *)(first * PAGE_SIZE), 0, count * PAGE_SIZE);
}

void *pages_alloc(size_t count)
{
    return allocate(count, total_count / RESERVE_SHARE);
}

void *page_alloc_for_fault(bool is_vital)
{
    return allocate(1, is_vital ? 0 : VITAL_RESERVE);
}

void page_share(void *page)
{
    spinlock_acquire(&page_lock);
    references[(uintptr_t)page / PAGE_SIZE]++;
    spinlock_release(&page_lock);
}

void pages_release(void *first, size_t count)
{
    spinlock_acquire(&page_lock);
    for (size_t page = (uintptr_t)first / PAGE_SIZE; count > 0; page++, count--) {
        if (page == 0 || page >= page_end || is_free(page))
            panic("page %p is released, but was not allocated", (void *)(page * PAGE_SIZE));
        if (--references[page] == 0) {
            set_free(page, true);
            search_start = MIN(search_start, page);
        }
    }
    spinlock_release(&page_lock);
}

size_t page_total_count(void)
{
    return total_count;
}

size_t page_free_count(void)
{
    return free_count;
}
