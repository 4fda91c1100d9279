/* A list function returns on its error path with the lock held.
 *
 * The path is taken only if the remover runs before the inserter, so most runs are fine. Then the next thread that
 * wants the list waits for ever.
 *
 * Expect: explore -> deadlock "list.lock"
 */
#include "parts/list.h"

static struct list list;
static struct node seven = {.key = 7};
static bool was_removed;

static bool list_remove(int key)
{
    pthread_mutex_lock(&list.lock);
    struct node **link = list_search(&list, key);
    if (*link == NULL)
        return false;
    *link = (*link)->next;
    pthread_mutex_unlock(&list.lock);
    return true;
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
