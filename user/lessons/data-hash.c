/* A hash table with a lock for each of its 101 buckets.
 *
 * Keys 1 and 102 share a bucket and take turns; key 2 meets nobody. The table is in parts/hash_table.h.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/hash_table.h"

static struct hash_table table;
static struct node nodes[] = {{.key = 1}, {.key = 102}, {.key = 2}};

static void *inserter(void *index)
{
    hash_insert(&table, &nodes[(long)index]);
    return NULL;
}

int main(void)
{
    hash_init(&table);
    threads_start(inserter, 3);
    threads_join();
    assert(hash_contains(&table, 1) && hash_contains(&table, 102) && hash_contains(&table, 2));
    assert(!hash_contains(&table, 203));
    printf("all three keys are there\n");
}
