/* The heap: one row of blocks that grows and shrinks with brk.
 *
 * Free blocks are merged with free neighbours and kept in bins by size. A few small blocks of each size are instead
 * set aside unmerged, as the next request is likely to be for the same size. The row ends with a header that is never
 * free. The allocator wipes its own words from a block that it hands out, so memory that is new reads as zeros: on
 * Linux it does, and many programs rely on that without knowing.
 */
#include "libc/stdlib/heap.h"

#include <stdio.h>
#include <stdlib.h>

#define HEADER_SIZE     sizeof(struct heap_notes)
#define SMALLEST_BLOCK  32U
#define LARGEST_REQUEST 0x7ff00000U

#define EXACT_BINS     32 /* each holds one size; each later bin holds a power of two of sizes */
#define BIN_COUNT      64
#define SMALL_LIMIT    (EXACT_BINS * ALIGNMENT)
#define SPARES_LIMIT   32           /* for each small size */
#define SEARCH_LIMIT   16           /* blocks tried in a bin of mixed sizes before a larger block is split */
#define GROWTH_LIMIT   (256U << 10) /* the most that is taken from the kernel ahead of need */
#define SHRINK_TRIGGER (4U << 20)

/* The low bits of a block's size. */
#define IS_FREE      1U /* it is in a bin, and its last word repeats its size */
#define FOLLOWS_FREE 2U
#define IS_SPARE     4U
#define FLAGS        7U

struct block {
    struct heap_notes header;
    struct block *next, *previous; /* in a bin; the program's data starts here otherwise */
};

struct library_lock heap_lock; /* guards the rest, every header, and the heap's bounds in program_notes */
static struct block *bins[BIN_COUNT];
static uint64_t filled_bins;
static struct block *spares[EXACT_BINS];
static unsigned char spare_counts[EXACT_BINS];

static size_t round_up(size_t size, size_t unit)
{
    return (size + unit - 1) & -unit;
}

static size_t block_size(const struct block *block)
{
    return block->header.size & ~FLAGS;
}

static struct block *block_at(const struct block *block, size_t offset)
{
    return (struct block *)((uintptr_t)block + offset);
}

static struct block *block_after(const struct block *block)
{
    return block_at(block, block_size(block));
}

static uint32_t *word_before(struct block *block)
{
    return (uint32_t *)block - 1;
}

static bool is_in_heap(const struct block *block)
{
    uintptr_t address = (uintptr_t)block;

    return address >= program_notes.heap_start && address < program_notes.heap_end &&
           address % ALIGNMENT == ALIGNMENT - HEADER_SIZE;
}

static __attribute__((cold, noinline)) _Noreturn void heap_fail(const char *function, const char *problem)
{
    library_lock_release(&heap_lock);
    dprintf(2, "%s(): %s\n", function, problem);
    abort();
}

static void damage_check(bool is_sound)
{
    if (!is_sound)
        heap_fail("malloc", "the heap is damaged: the program wrote to a freed block, or past the end of a block");
}

static unsigned int bin_for(size_t size)
{
    if (size < SMALL_LIMIT)
        return size / ALIGNMENT;
    return EXACT_BINS + (unsigned int)(__builtin_clz(SMALL_LIMIT) - __builtin_clz(size));
}

/* Makes a free block of memory that has no free neighbour. */
static void bin_insert(struct block *block, size_t size)
{
    unsigned int bin = bin_for(size);

    *block = (struct block){{size | IS_FREE, 0}, bins[bin], NULL};
    if (block->next != NULL)
        block->next->previous = block;
    bins[bin] = block;
    filled_bins |= 1ULL << bin;
    *word_before(block_after(block)) = size;
    block_after(block)->header.size |= FOLLOWS_FREE;
}

static void bin_remove(struct block *block)
{
    damage_check(is_in_heap(block) && block_size(block) <= program_notes.heap_end - (uintptr_t)block);

    unsigned int bin = bin_for(block_size(block));
    struct block **link = is_in_heap(block->previous) ? &block->previous->next : &bins[bin];
    damage_check(*link == block &&
                 (block->next == NULL || (is_in_heap(block->next) && block->next->previous == block)));
    *link = block->next;
    if (block->next != NULL)
        block->next->previous = block->previous;
    if (bins[bin] == NULL)
        filled_bins &= ~(1ULL << bin);

    block->next = block->previous = NULL;
    block->header.size &= ~IS_FREE;
    *word_before(block_after(block)) = 0;
    block_after(block)->header.size &= ~FOLLOWS_FREE;
}

/* Takes the free block before this one out of its bin, and returns it; or returns the block itself if there is none. */
static struct block *block_extend_back(struct block *block)
{
    if (!(block->header.size & FOLLOWS_FREE))
        return block;
    block = block_at(block, -*word_before(block));
    bin_remove(block);
    return block;
}

static void block_absorb_next(struct block *block)
{
    struct block *next = block_after(block);

    if (next->header.size & IS_FREE) {
        bin_remove(next);
        block->header.size += block_size(next);
    }
}

/* Asks the kernel to move the row's last header to `end`. */
static bool heap_set_end(uintptr_t end)
{
    if ((uintptr_t)system_call(SYS_BRK, end + HEADER_SIZE, 0, 0) != end + HEADER_SIZE)
        return false;
    program_notes.heap_end = end;
    *(struct heap_notes *)end = (struct heap_notes){0};
    return true;
}

/* Returns the size of the free block that it becomes part of. */
static size_t block_release(struct block *block)
{
    block->header.site = 0;
    block_absorb_next(block);

    uintptr_t end = (uintptr_t)block_after(block);
    block = block_extend_back(block);
    if (end == program_notes.heap_end && end - (uintptr_t)block >= SHRINK_TRIGGER &&
        heap_set_end(round_up((uintptr_t)block + GROWTH_LIMIT, PAGE_SIZE) - HEADER_SIZE))
        end = program_notes.heap_end;
    bin_insert(block, end - (uintptr_t)block);
    return block_size(block);
}

/* Releases what a block that is in use has beyond this size. */
static void block_trim(struct block *block, size_t size)
{
    size_t excess = block_size(block) - size;

    if (excess >= SMALLEST_BLOCK) {
        block->header.size -= excess;
        block_after(block)->header.size = excess;
        block_release(block_after(block));
    }
}

/* Makes the last block a free one of at least this size, which it must not be yet. */
static bool heap_grow(size_t size)
{
    if (program_notes.heap_start == 0) {
        uintptr_t start = round_up((uintptr_t)system_call(SYS_BRK, 0, 0, 0), PAGE_SIZE) + ALIGNMENT - HEADER_SIZE;
        if (!heap_set_end(start))
            return false;
        program_notes.heap_start = start;
    }

    struct block *old_end = (struct block *)program_notes.heap_end;
    uintptr_t start = (uintptr_t)old_end - (old_end->header.size & FOLLOWS_FREE ? *word_before(old_end) : 0);
    size_t ahead = ((uintptr_t)old_end - program_notes.heap_start) / 2 & -PAGE_SIZE;
    if (size > UINTPTR_MAX - start - 2 * GROWTH_LIMIT)
        return false;
    uintptr_t end = round_up(start + size + HEADER_SIZE, PAGE_SIZE) - HEADER_SIZE;
    if (!heap_set_end(end + (ahead < GROWTH_LIMIT ? ahead : GROWTH_LIMIT)) && !heap_set_end(end))
        return false;
    bin_insert(block_extend_back(old_end), program_notes.heap_end - start);
    return true;
}

static struct block *bins_search(size_t size, size_t tries)
{
    unsigned int bin = bin_for(size);

    for (struct block *block = bins[bin]; block != NULL && tries-- > 0; block = block->next) {
        damage_check(is_in_heap(block));
        if (block_size(block) >= size)
            return block;
    }
    uint64_t larger = filled_bins >> (bin + 1);
    return larger == 0 ? NULL : bins[bin + 1 + (unsigned int)__builtin_ctzll(larger)];
}

static struct block *spare_take(unsigned int bin)
{
    struct block *block = spares[bin];

    damage_check(is_in_heap(block) && (block->header.size & IS_SPARE));
    spares[bin] = block->next;
    spare_counts[bin]--;
    block->next = NULL;
    block->header.size &= ~IS_SPARE;
    return block;
}

static void spares_release(void)
{
    for (unsigned int bin = 0; bin < EXACT_BINS; bin++)
        while (spare_counts[bin] > 0)
            block_release(spare_take(bin));
}

static struct block *block_obtain(size_t size)
{
    if (size < SMALL_LIMIT && spare_counts[bin_for(size)] > 0)
        return spare_take(bin_for(size));

    struct block *block = bins_search(size, SEARCH_LIMIT);
    if (block == NULL) { /* try everything before asking for more memory */
        spares_release();
        block = bins_search(size, SIZE_MAX);
    }
    if (block == NULL && heap_grow(size))
        block = bins_search(size, 1);
    if (block != NULL) {
        bin_remove(block);
        block_trim(block, size);
    }
    return block;
}

static size_t size_for_request(size_t request)
{
    size_t size = round_up(request + HEADER_SIZE, ALIGNMENT);

    return size < SMALLEST_BLOCK ? SMALLEST_BLOCK : size;
}

/* Releases the front of a block, so that the data of the rest is aligned. */
static struct block *block_align(struct block *block, size_t alignment)
{
    uintptr_t data = (uintptr_t)&block->next;
    size_t front = round_up(data + SMALLEST_BLOCK, alignment) - data;
    struct block *rest = block_at(block, front);

    rest->header.size = block_size(block) - front;
    block->header.size -= rest->header.size;
    block_release(block);
    return rest;
}

void *heap_allocate(size_t request, size_t alignment, uintptr_t site)
{
    size_t size = size_for_request(request), slack = alignment > ALIGNMENT ? alignment + SMALLEST_BLOCK : 0;
    struct block *block = NULL;

    library_lock_acquire(&heap_lock);
    if (request <= LARGEST_REQUEST && slack <= LARGEST_REQUEST)
        block = block_obtain(size + slack);
    if (block != NULL && slack > 0) {
        block = block_align(block, alignment);
        block_trim(block, size);
    }
    if (block != NULL)
        block->header.site = site;
    library_lock_release(&heap_lock);

    if (block == NULL)
        errno = ENOMEM;
    return block == NULL ? NULL : &block->next;
}

/* Returns the block of a pointer from the program, or ends the program with the reason why it has none. */
static struct block *block_of(void *memory, const char *function)
{
    struct block *block = block_at(memory, -HEADER_SIZE);

    if (!is_in_heap(block))
        heap_fail(function, "invalid pointer: it did not come from malloc");
    if (block_size(block) < SMALLEST_BLOCK || block_size(block) % ALIGNMENT != 0 ||
        block_size(block) > program_notes.heap_end - (uintptr_t)block)
        heap_fail(function, "invalid pointer: it is not the start of a block, or the block before it overflowed");
    if (block->header.site == 0 || (block->header.size & (IS_FREE | IS_SPARE)))
        heap_fail(function, "double free detected: this block is already free");
    return block;
}

void heap_free(void *memory)
{
    library_lock_acquire(&heap_lock);

    struct block *block = block_of(memory, "free");
    unsigned int bin = bin_for(block_size(block));
    if (bin < EXACT_BINS && spare_counts[bin] < SPARES_LIMIT) {
        block->header = (struct heap_notes){block->header.size | IS_SPARE, 0};
        block->next = spares[bin];
        spares[bin] = block;
        spare_counts[bin]++;
    } else if (block_release(block) >= SHRINK_TRIGGER) {
        spares_release(); /* they may be all that keeps the heap from shrinking */
    }
    library_lock_release(&heap_lock);
}

bool heap_resize(void *memory, size_t request)
{
    library_lock_acquire(&heap_lock);
    struct block *block = block_of(memory, "realloc"), *next = block_after(block);
    size_t size = size_for_request(request), old_size = block_size(block);
    size_t free_after = next->header.size & IS_FREE ? block_size(next) : 0;
    bool is_last = (uintptr_t)next + free_after == program_notes.heap_end;
    bool fits = request <= LARGEST_REQUEST &&
                (size <= old_size + free_after || (is_last && heap_grow(size - old_size + SMALLEST_BLOCK)));
    if (fits) {
        block_absorb_next(block);
        block_trim(block, size);
    }
    library_lock_release(&heap_lock);
    return fits;
}

size_t heap_usable_size(void *memory)
{
    return block_size(block_at(memory, -HEADER_SIZE)) - HEADER_SIZE;
}
