/* Memory that lasts for one run. It is all given back at once, which keeps a long search flat. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void arena_reset(void);

/* Returns zeroed memory, or NULL. */
void *arena_take(size_t size);

/* Whether less than a quarter is left, and whether a request has been refused since the last reset. */
bool arena_is_low(void);
bool arena_has_failed(void);

/* A hash table from places to records in the arena, each of which begins with a struct entry. */
struct entry {
    uint64_t place;
    struct entry *next_in_bucket, *next;
};

struct table {
    struct entry **buckets;
    struct entry *first;
    uint32_t count;
};

#define TABLE_BUCKETS 16384

struct entry *table_find(const struct table *table, uint64_t place);

/* Returns NULL if the arena is full. */
struct entry *table_add(struct table *table, uint64_t place, size_t size);

/* Call this before the arena is reset. */
void table_clear(struct table *table);
