/* A hash table with a lock for each bucket: every bucket is a list, which brings its own. */
#pragma once

#include "list.h"

#define BUCKETS 101

struct hash_table {
    struct list buckets[BUCKETS];
};

static inline void hash_init(struct hash_table *table)
{
    for (int i = 0; i < BUCKETS; i++)
        list_init(&table->buckets[i]);
}

static inline void hash_insert(struct hash_table *table, struct node *node)
{
    list_insert(&table->buckets[(unsigned)node->key % BUCKETS], node);
}

static inline bool hash_contains(struct hash_table *table, int key)
{
    return list_contains(&table->buckets[(unsigned)key % BUCKETS], key);
}
