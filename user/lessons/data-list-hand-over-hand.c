/* A sorted list with a lock in each node, taken hand over hand.
 *
 * A thread locks the next node before it lets go of this one, so nobody can pass it or change the link under it.
 * Threads can work in different parts of the list, at the price of a lock and an unlock for every step.
 *
 * Expect: explore --exhaustive -> ok
 */
#include "parts/lesson.h"

#define THREADS 3

struct node {
    pthread_mutex_t lock; /* guards `next` */
    long key;
    struct node *next;
};

static struct node head = {.lock = PTHREAD_MUTEX_INITIALIZER}, nodes[THREADS];

static void list_insert(struct node *node)
{
    struct node *here = &head;
    pthread_mutex_lock(&here->lock);
    while (here->next != NULL && here->next->key < node->key) {
        struct node *next = here->next;
        pthread_mutex_lock(&next->lock);
        pthread_mutex_unlock(&here->lock);
        here = next;
    }
    node->next = here->next;
    here->next = node;
    pthread_mutex_unlock(&here->lock);
}

static void *inserter(void *key)
{
    struct node *node = &nodes[(long)key];
    pthread_mutex_init(&node->lock, NULL);
    node->key = (long)key;
    list_insert(node);
    return NULL;
}

int main(void)
{
    threads_start(inserter, THREADS);
    threads_join();
    long count = 0;
    for (struct node *node = head.next; node != NULL; node = node->next, count++)
        assert(node->key == count);
    assert(count == THREADS);
    printf("all %ld keys are there, in order\n", count);
}
