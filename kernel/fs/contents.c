/* Keeps the pages of RAM files, within their share of memory. */
#include "fs/contents.h"

#include "base/macros.h"
#include "base/string.h"
#include "mm/heap.h"
#include "mm/page.h"

enum { FIRST_CAPACITY = 8 };

static const char zeros[PAGE_SIZE];

/* Files outlive their programs, so they get half of the memory at most: the shell must still be able to start one. */
static _Atomic size_t bytes_used;

static void *quota_alloc(size_t size, void *(*allocate)(size_t), size_t amount)
{
    bytes_used += size;
    void *block = bytes_used <= page_total_count() / 2 * PAGE_SIZE ? allocate(amount) : NULL;
    if (block == NULL)
        bytes_used -= size;
    return block;
}

static void table_replace(struct contents *contents, char **pages, size_t capacity)
{
    bytes_used -= contents->capacity * sizeof *pages;
    heap_free(contents->pages);
    contents->pages = pages;
    contents->capacity = capacity;
}

char *contents_page(struct contents *contents, size_t index)
{
    if (index >= contents->capacity) {
        size_t capacity = MAX(MAX(index + 1, 2 * contents->capacity), (size_t)FIRST_CAPACITY);
        char **pages = quota_alloc(capacity * sizeof *pages, heap_alloc, capacity * sizeof *pages);
        if (pages == NULL)
            return NULL;
        memcpy(pages, contents->pages, contents->capacity * sizeof *pages);
        table_replace(contents, pages, capacity);
    }
    if (contents->pages[index] == NULL) {
        char *page = quota_alloc(PAGE_SIZE, pages_alloc, 1);
        size_t start = index * PAGE_SIZE;
        if (page != NULL && start < contents->original_size)
            memcpy(page, contents->original + start, MIN(PAGE_SIZE, contents->original_size - start));
        contents->pages[index] = page;
    }
    return contents->pages[index];
}

const char *contents_peek(const struct contents *contents, uint32_t offset, size_t *length)
{
    size_t index = offset / PAGE_SIZE;
    *length = MIN(*length, PAGE_SIZE - offset % PAGE_SIZE);
    if (index < contents->capacity && contents->pages[index] != NULL)
        return contents->pages[index] + offset % PAGE_SIZE;
    if (offset >= contents->original_size)
        return zeros;
    *length = MIN(*length, contents->original_size - offset);
    return contents->original + offset;
}

void contents_resize(struct contents *contents, uint32_t size)
{
    for (size_t index = size / PAGE_SIZE; size <= contents->size && index < contents->capacity; index++) {
        char *page = contents->pages[index];
        size_t kept = index == size / PAGE_SIZE ? size % PAGE_SIZE : 0;
        if (page == NULL)
            continue;
        if (kept > 0 || index < contents->mapped_count) {
            memset(page + kept, 0, PAGE_SIZE - kept);
        } else {
            pages_release(page, 1);
            bytes_used -= PAGE_SIZE;
            contents->pages[index] = NULL;
        }
    }
    if (size == 0 && contents->mapped_count == 0)
        table_replace(contents, NULL, 0);
    contents->original_size = MIN(contents->original_size, size);
    contents->size = size;
}

/* A page that is still mapped has a reference from the mapping, and so lives on there. */
void contents_destroy(struct contents *contents)
{
    contents->mapped_count = 0;
    contents_resize(contents, 0);
}
