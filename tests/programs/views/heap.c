/* A list on the heap whose length is updated outside its lock. */
#include <pthread.h>
#include <stdlib.h>

struct node {
    int key;
    struct node *next;
};
struct list {
    struct node *head;
    int length;
    pthread_mutex_t lock;
} * list;

void *insert(void *arg)
{
    struct node *node = malloc(sizeof *node);
    node->key = 7;
    pthread_mutex_lock(&list->lock);
    node->next = list->head;
    list->head = node;
    pthread_mutex_unlock(&list->lock);
    list->length++;
    return arg;
}

int main(void)
{
    pthread_t a, b;
    list = (struct list *)calloc(1, sizeof *list);
    pthread_create(&a, NULL, insert, NULL);
    pthread_create(&b, NULL, insert, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    return 0;
}
