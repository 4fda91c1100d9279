/* A doubly linked list whose links live inside its members, so that joining one never allocates. Zeroed is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct link {
    struct link *next, *previous;
};

struct list {
    struct link *first, *last;
};

static inline void *link_owner(const struct link *link, size_t offset)
{
    return link == NULL ? NULL : (char *)link - offset;
}

/* The `type` whose `member` is this link, or NULL for no link. */
#define list_member(link, type, member) ((type *)link_owner(link, offsetof(type, member)))

/* Runs the next statement with `item` pointing at each member in turn. It must leave `item` in the list. */
#define list_for_each(item, list, type, member)                                                                        \
    for (type *item = list_member((list)->first, type, member); item != NULL;                                          \
         item = list_member(item->member.next, type, member))

/* The same, but the statement may remove or free `item`. */
#define list_for_each_safe(item, list, type, member)                                                                   \
    for (type *item = list_member((list)->first, type, member), *item##_next;                                          \
         item != NULL && (item##_next = list_member(item->member.next, type, member), true); item = item##_next)

static inline bool list_is_empty(const struct list *list)
{
    return list->first == NULL;
}

/* Puts `link` behind `previous`, or at the front if that is NULL. */
static inline void list_insert_after(struct list *list, struct link *previous, struct link *link)
{
    struct link **forward = previous != NULL ? &previous->next : &list->first;
    link->previous = previous;
    link->next = *forward;
    *(link->next != NULL ? &link->next->previous : &list->last) = link;
    *forward = link;
}

static inline void list_append(struct list *list, struct link *link)
{
    list_insert_after(list, list->last, link);
}

static inline void list_remove(struct list *list, struct link *link)
{
    *(link->previous != NULL ? &link->previous->next : &list->first) = link->next;
    *(link->next != NULL ? &link->next->previous : &list->last) = link->previous;
}
