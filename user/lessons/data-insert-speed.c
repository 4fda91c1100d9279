/* Times inserts into the one-lock list against the hash table.
 *
 * Both put a node at the head of a list, so the difference is the contention. `latchkey experiments` runs this for
 * its third plot.
 *
 * Expect: run --cpus 2 -- --inserts 2000 -> ok "hash table"
 */
#include "parts/hash_table.h"
#include "parts/measure.h"
#include "parts/options.h"

static int threads = 4, inserts = 10000;
static struct node *nodes;
static struct list list;
static struct hash_table table;

static void *list_worker(void *me)
{
    for (int i = 0; i < inserts; i++)
        list_insert(&list, &nodes[(long)me * inserts + i]);
    return NULL;
}

static void *hash_worker(void *me)
{
    for (int i = 0; i < inserts; i++)
        hash_insert(&table, &nodes[(long)me * inserts + i]);
    return NULL;
}

static const struct program_option options[] = {
    {"--threads", "threads that insert", &threads, .least = 1, .most = 8},
    {"--inserts", "inserts by each", &inserts, .least = 1, .most = 1000000},
    {0},
};

int main(int argc __attribute__((unused)), char *argv[])
{
    options_parse(argv, options);
    int count = threads * inserts;
    nodes = calloc((size_t)count, sizeof *nodes);
    assert(nodes != NULL);
    /* Keys in a row would march the threads through the buckets in step. */
    for (int i = 0; i < count; i++)
        nodes[i].key = (int)((unsigned)i * 2654435761U >> 1);
    list_init(&list);
    hash_init(&table);
    printf("list: %.6f s\n", threads_time(list_worker, threads));
    assert(list_contains(&list, nodes[0].key));
    printf("hash table: %.6f s\n", threads_time(hash_worker, threads));
    assert(hash_contains(&table, nodes[0].key));
}
