/* BSD's intrusive lists: singly linked (SLIST), singly linked with a tail (STAILQ), and doubly linked (LIST, TAILQ).
 *
 * `link` is the member that was declared with the matching ENTRY macro. A doubly linked item keeps the address of the
 * pointer that leads to it, so it can leave without a search.
 */
#pragma once

#define __QUEUE_NULL ((void *)0)

/* Puts the item where the pointer `place` leads. */
#define __QUEUE_LINK(place, item, link)                                                                                \
    (__extension__({                                                                                                   \
        __typeof__(&(place)) __at = &(place);                                                                          \
        __typeof__(*__at) __item = (item);                                                                             \
        __item->link.__next = *__at;                                                                                   \
        *__at = __item;                                                                                                \
    }))

/* The address of the pointer that leads to the item. */
#define __QUEUE_FIND(head, item, link)                                                                                 \
    (__extension__({                                                                                                   \
        __typeof__(&(head)->__first) __seen = &(head)->__first;                                                        \
        while (*__seen != (item))                                                                                      \
            __seen = &(*__seen)->link.__next;                                                                          \
        __seen;                                                                                                        \
    }))

#define SLIST_HEAD(name, type)                                                                                         \
    struct name {                                                                                                      \
        struct type *__first;                                                                                          \
    }
#define SLIST_ENTRY(type)                                                                                              \
    struct {                                                                                                           \
        struct type *__next;                                                                                           \
    }
#define SLIST_HEAD_INITIALIZER(head)                                                                                   \
    {                                                                                                                  \
        __QUEUE_NULL                                                                                                   \
    }
#define SLIST_INIT(head)                       ((void)((head)->__first = __QUEUE_NULL))
#define SLIST_FIRST(head)                      ((head)->__first)
#define SLIST_EMPTY(head)                      ((head)->__first == __QUEUE_NULL)
#define SLIST_NEXT(item, link)                 ((item)->link.__next)
#define SLIST_FOREACH(item, head, link)        for ((item) = (head)->__first; (item); (item) = (item)->link.__next)
#define SLIST_INSERT_HEAD(head, item, link)    ((void)__QUEUE_LINK((head)->__first, item, link))
#define SLIST_INSERT_AFTER(before, item, link) ((void)__QUEUE_LINK((before)->link.__next, item, link))
#define SLIST_REMOVE_HEAD(head, link)          ((void)((head)->__first = (head)->__first->link.__next))
#define SLIST_REMOVE(head, item, type, link)   ((void)(*__QUEUE_FIND(head, item, link) = (item)->link.__next))

#define STAILQ_HEAD(name, type)                                                                                        \
    struct name {                                                                                                      \
        struct type *__first, **__end;                                                                                 \
    }
#define STAILQ_HEAD_INITIALIZER(head)                                                                                  \
    {                                                                                                                  \
        __QUEUE_NULL, &(head).__first                                                                                  \
    }
#define __STAILQ_INSERT(head, place, item, link)                                                                       \
    do {                                                                                                               \
        __typeof__((head)->__first) __added = __QUEUE_LINK(place, item, link);                                         \
        if (!__added->link.__next)                                                                                     \
            (head)->__end = &__added->link.__next;                                                                     \
    } while (0)
#define STAILQ_REMOVE(head, item, type, link)                                                                          \
    do {                                                                                                               \
        __typeof__((head)->__end) __gap = __QUEUE_FIND(head, item, link);                                              \
        if (!(*__gap = (*__gap)->link.__next))                                                                         \
            (head)->__end = __gap;                                                                                     \
    } while (0)
#define STAILQ_INIT(head)                             ((void)(*((head)->__end = &(head)->__first) = __QUEUE_NULL))
#define STAILQ_INSERT_HEAD(head, item, link)          __STAILQ_INSERT(head, (head)->__first, item, link)
#define STAILQ_INSERT_TAIL(head, item, link)          __STAILQ_INSERT(head, *(head)->__end, item, link)
#define STAILQ_INSERT_AFTER(head, before, item, link) __STAILQ_INSERT(head, (before)->link.__next, item, link)
#define STAILQ_REMOVE_HEAD(head, link)                STAILQ_REMOVE(head, (head)->__first, , link)
#define STAILQ_ENTRY                                  SLIST_ENTRY
#define STAILQ_FIRST                                  SLIST_FIRST
#define STAILQ_EMPTY                                  SLIST_EMPTY
#define STAILQ_NEXT                                   SLIST_NEXT
#define STAILQ_FOREACH                                SLIST_FOREACH

/* Here `end` is where to note the last item's pointer: a TAILQ's head, or a value that is thrown away. */
#define __DOUBLE_INSERT(end, place, item, link)                                                                        \
    do {                                                                                                               \
        __typeof__(&(place)) __way = &(place);                                                                         \
        __typeof__(*__way) __added = __QUEUE_LINK(*__way, item, link);                                                 \
        __added->link.__back = __way;                                                                                  \
        *(__added->link.__next ? &__added->link.__next->link.__back : &(end)) = &__added->link.__next;                 \
    } while (0)
#define __DOUBLE_REMOVE(end, item, link)                                                                               \
    do {                                                                                                               \
        __typeof__((item)->link.__next) __gone = (item);                                                               \
        *(__gone->link.__next ? &__gone->link.__next->link.__back : &(end)) = __gone->link.__back;                     \
        *__gone->link.__back = __gone->link.__next;                                                                    \
    } while (0)
#define __NO_END(item, link)                                                                                           \
    (__typeof__((item)->link.__back))                                                                                  \
    {                                                                                                                  \
        0                                                                                                              \
    }

#define LIST_ENTRY(type)                                                                                               \
    struct {                                                                                                           \
        struct type *__next, **__back;                                                                                 \
    }
#define LIST_INSERT_HEAD(head, item, link)    __DOUBLE_INSERT(__NO_END(item, link), (head)->__first, item, link)
#define LIST_INSERT_AFTER(before, item, link) __DOUBLE_INSERT(__NO_END(item, link), (before)->link.__next, item, link)
#define LIST_INSERT_BEFORE(after, item, link) __DOUBLE_INSERT(__NO_END(item, link), *(after)->link.__back, item, link)
#define LIST_REMOVE(item, link)               __DOUBLE_REMOVE(__NO_END(item, link), item, link)
#define LIST_HEAD                             SLIST_HEAD
#define LIST_HEAD_INITIALIZER                 SLIST_HEAD_INITIALIZER
#define LIST_INIT                             SLIST_INIT
#define LIST_FIRST                            SLIST_FIRST
#define LIST_EMPTY                            SLIST_EMPTY
#define LIST_NEXT                             SLIST_NEXT
#define LIST_FOREACH                          SLIST_FOREACH

/* A head is laid out like a link, so going back once more finds the pointer to the item that holds `way`. */
#define __TAILQ_OWNER(way, name) (*((struct name *)(way))->__end)

#define TAILQ_INSERT_HEAD(head, item, link)          __DOUBLE_INSERT((head)->__end, (head)->__first, item, link)
#define TAILQ_INSERT_TAIL(head, item, link)          __DOUBLE_INSERT((head)->__end, *(head)->__end, item, link)
#define TAILQ_INSERT_AFTER(head, before, item, link) __DOUBLE_INSERT((head)->__end, (before)->link.__next, item, link)
#define TAILQ_REMOVE(head, item, link)               __DOUBLE_REMOVE((head)->__end, item, link)
#define TAILQ_LAST(head, name)                       __TAILQ_OWNER((head)->__end, name)
#define TAILQ_PREV(item, name, link)                 __TAILQ_OWNER((item)->link.__back, name)
#define TAILQ_FOREACH_REVERSE(item, head, name, link)                                                                  \
    for ((item) = TAILQ_LAST(head, name); (item); (item) = TAILQ_PREV(item, name, link))
#define TAILQ_INSERT_BEFORE    LIST_INSERT_BEFORE
#define TAILQ_HEAD             STAILQ_HEAD
#define TAILQ_HEAD_INITIALIZER STAILQ_HEAD_INITIALIZER
#define TAILQ_INIT             STAILQ_INIT
#define TAILQ_ENTRY            LIST_ENTRY
#define TAILQ_FIRST            SLIST_FIRST
#define TAILQ_EMPTY            SLIST_EMPTY
#define TAILQ_NEXT             SLIST_NEXT
#define TAILQ_FOREACH          SLIST_FOREACH
