/* A queue with a lock at each end. A dummy node at the head keeps the two ends apart, even when it is empty. */
#pragma once

#include "lesson.h"

struct queue_node {
    int value;
    struct queue_node *_Atomic next; /* in an empty queue both ends use the dummy's, under different locks */
};

struct queue {
    pthread_mutex_t head_lock, tail_lock;
    struct queue_node *head, *tail;
};

static inline struct queue_node *queue_node_create(int value)
{
    struct queue_node *node = calloc(1, sizeof *node);
    assert(node != NULL);
    node->value = value;
    return node;
}

static inline void queue_init(struct queue *queue)
{
    pthread_mutex_init(&queue->head_lock, NULL);
    pthread_mutex_init(&queue->tail_lock, NULL);
    queue->head = queue->tail = queue_node_create(0);
}

static inline void queue_put(struct queue *queue, int value)
{
    struct queue_node *node = queue_node_create(value);
    pthread_mutex_lock(&queue->tail_lock);
    queue->tail->next = node;
    queue->tail = node;
    pthread_mutex_unlock(&queue->tail_lock);
}

/* Returns false if the queue is empty. The node that held the value becomes the dummy. */
static inline bool queue_get(struct queue *queue, int *value)
{
    pthread_mutex_lock(&queue->head_lock);
    struct queue_node *dummy = queue->head, *first = dummy->next;
    if (first != NULL) {
        *value = first->value;
        queue->head = first;
    }
    pthread_mutex_unlock(&queue->head_lock);
    if (first != NULL)
        free(dummy);
    return first != NULL;
}
