/* A list under one lock, with one way out of each function.
 *
 * With a single return there is a single unlock, and no path can miss it. The rest is in parts/list.h.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/list.h"

static struct list list;
static struct node seven = {.key = 7};
static bool was_removed;

static bool list_remove(int key)
{
    pthread_mutex_lock(&list.lock);
    struct node **link = list_search(&list, key);
    bool is_there = *link != NULL;
    if (is_there)
        *link = (*link)->next;
    pthread_mutex_unlock(&list.lock);
    return is_there;
}

static void *inserter(void *unused)
{
    list_insert(&list, &seven);
    return unused;
}

static void *remover(void *unused)
{
    was_removed = list_remove(7);
    return unused;
}

int main(void)
{
    list_init(&list);
    thread_start(inserter, 0);
    thread_start(remover, 0);
    threads_join();
    printf("7 was %s\n", was_removed ? "removed" : "not there yet");
    assert(list_contains(&list, 7) != was_removed);
}
