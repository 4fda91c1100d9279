/* A linked list under one lock. The caller owns the nodes, so the lock never covers a call to malloc. */
#pragma once

#include "lesson.h"

struct node {
    int key;
    struct node *next;
};

struct list {
    pthread_mutex_t lock;
    struct node *head;
};

static inline void list_init(struct list *list)
{
    pthread_mutex_init(&list->lock, NULL);
    list->head = NULL;
}

static inline void list_insert(struct list *list, struct node *node)
{
    pthread_mutex_lock(&list->lock);
    node->next = list->head;
    list->head = node;
    pthread_mutex_unlock(&list->lock);
}

/* Returns the link that points at the key's node, or at NULL if there is none. The caller holds the lock. */
static inline struct node **list_search(struct list *list, int key)
{
    struct node **link = &list->head;
    while (*link != NULL && (*link)->key != key)
        link = &(*link)->next;
    return link;
}

static inline bool list_contains(struct list *list, int key)
{
    pthread_mutex_lock(&list->lock);
    bool is_there = *list_search(list, key) != NULL;
    pthread_mutex_unlock(&list->lock);
    return is_there;
}
