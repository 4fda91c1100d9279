/* Memory that lasts for one run, and hash tables in it. */
#include "check/explore/arena.h"

#include "base/macros.h"
#include "base/string.h"
#include "mm/page.h"

#define CHUNK_PAGES  32
#define CHUNK_SIZE   (CHUNK_PAGES * PAGE_SIZE)
#define CHUNK_LIMIT  2048
#define MEMORY_SHARE 4

/* Chunks are taken as they are needed, and kept for the next run. */
static struct {
    unsigned char *chunks[CHUNK_LIMIT];
    size_t used; /* counted across all chunks */
    bool has_failed;
} arena;

static size_t arena_limit(void)
{
    return MIN(page_total_count() / MEMORY_SHARE / CHUNK_PAGES, CHUNK_LIMIT) * CHUNK_SIZE;
}

void arena_reset(void)
{
    arena.used = 0;
    arena.has_failed = false;
}

void *arena_take(size_t size)
{
    size = ROUND_UP(size, sizeof(uint64_t));
    size_t start = arena.used % CHUNK_SIZE + size <= CHUNK_SIZE ? arena.used : ROUND_UP(arena.used, CHUNK_SIZE);
    unsigned char **chunk = &arena.chunks[start / CHUNK_SIZE % CHUNK_LIMIT];

    if (*chunk == NULL && start < arena_limit())
        *chunk = pages_alloc(CHUNK_PAGES);
    if (*chunk == NULL || start >= CHUNK_LIMIT * CHUNK_SIZE || size > CHUNK_SIZE) {
        arena.has_failed = true;
        return NULL;
    }
    arena.used = start + size;
    return memset(*chunk + start % CHUNK_SIZE, 0, size);
}

bool arena_is_low(void)
{
    return arena.used > arena_limit() / 4 * 3;
}

bool arena_has_failed(void)
{
    return arena.has_failed;
}

static struct entry **bucket_of(const struct table *table, uint64_t place)
{
    uint32_t word = (uint32_t)place / 4;

    /* The quotient spreads words that lie a power of two apart, as the same field of many heap blocks may. */
    return &table->buckets[(word + word / TABLE_BUCKETS + (uint32_t)(place >> 32) * 1031) % TABLE_BUCKETS];
}

struct entry *table_find(const struct table *table, uint64_t place)
{
    struct entry *entry = *bucket_of(table, place);

    while (entry != NULL && entry->place != place)
        entry = entry->next_in_bucket;
    return entry;
}

struct entry *table_add(struct table *table, uint64_t place, size_t size)
{
    struct entry **bucket = bucket_of(table, place);
    struct entry *entry = arena_take(size);

    if (entry == NULL)
        return NULL;
    *entry = (struct entry){.place = place, .next_in_bucket = *bucket, .next = table->first};
    *bucket = table->first = entry;
    table->count++;
    return entry;
}

void table_clear(struct table *table)
{
    for (struct entry *entry = table->first; entry != NULL; entry = entry->next)
        *bucket_of(table, entry->place) = NULL;
    table->first = NULL;
    table->count = 0;
}
