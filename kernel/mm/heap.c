/* Cuts pages into blocks of a few sizes. A page goes back as soon as its last block does. */
#include "mm/heap.h"

#include "base/list.h"
#include "base/macros.h"
#include "base/string.h"
#include "mm/denial.h"
#include "mm/page.h"
#include "sync/spinlock.h"

/* Begins each page of small blocks, and each run of pages that is one large block. */
struct slab {
    struct link link;  /* in its size's list, while it has a free block */
    void *free_blocks; /* each holds the address of the next */
    int size_index;    /* LARGE for a large block */
    size_t used_count, page_count;
} __attribute__((aligned(32)));

static const size_t sizes[] = {32, 64, 128, 256, 496, 800, 1344, 2032};
enum { LARGE = COUNT_OF(sizes) };

static struct spinlock heap_lock = SPINLOCK_INIT("heap"); /* guards these and every slab */
static struct list slabs_with_room[COUNT_OF(sizes)];
static size_t block_count;

static void push_block(struct slab *slab, void *block)
{
    if (slab->free_blocks == NULL)
        list_append(&slabs_with_room[slab->size_index], &slab->link);
    *(void **)block = slab->free_blocks;
    slab->free_blocks = block;
}

static struct slab *slab_create(int size_index)
{
    struct slab *slab = pages_alloc(1);
    if (slab == NULL)
        return NULL;
    *slab = (struct slab){.size_index = size_index, .page_count = 1};
    for (size_t offset = sizeof *slab; offset + sizes[size_index] <= PAGE_SIZE; offset += sizes[size_index])
        push_block(slab, (char *)slab + offset);
    return slab;
}

static void *alloc_small(int size_index)
{
    struct slab *slab = list_member(slabs_with_room[size_index].first, struct slab, link);
    if (slab == NULL && (slab = slab_create(size_index)) == NULL)
        return NULL;
    void *block = slab->free_blocks;
    slab->free_blocks = *(void **)block;
    if (slab->free_blocks == NULL)
        list_remove(&slabs_with_room[size_index], &slab->link);
    slab->used_count++;
    return block;
}

static void *alloc_large(size_t size)
{
    size_t page_count = size / PAGE_SIZE + (size % PAGE_SIZE + sizeof(struct slab) + PAGE_SIZE - 1) / PAGE_SIZE;
    struct slab *slab = pages_alloc(page_count);
    if (slab == NULL)
        return NULL;
    *slab = (struct slab){.size_index = LARGE, .used_count = 1, .page_count = page_count};
    return slab + 1;
}

void *heap_alloc(size_t size)
{
    if (allocation_is_denied())
        return NULL;
    int size_index = 0;
    while (size_index < LARGE && sizes[size_index] < size)
        size_index++;

    void *block = size_index == LARGE ? alloc_large(size) : NULL;
    spinlock_acquire(&heap_lock);
    if (size_index != LARGE)
        block = alloc_small(size_index);
    block_count += block != NULL;
    spinlock_release(&heap_lock);
    return block != NULL && size_index != LARGE ? memset(block, 0, size) : block;
}

void heap_free(void *block)
{
    if (block == NULL)
        return;
    struct slab *slab = (struct slab *)ROUND_DOWN((uintptr_t)block, PAGE_SIZE);
    spinlock_acquire(&heap_lock);
    block_count--;
    if (slab->size_index != LARGE)
        push_block(slab, block);
    if (--slab->used_count == 0) {
        if (slab->size_index != LARGE)
            list_remove(&slabs_with_room[slab->size_index], &slab->link);
        pages_release(slab, slab->page_count);
    }
    spinlock_release(&heap_lock);
}

size_t heap_block_count(void)
{
    return block_count;
}
