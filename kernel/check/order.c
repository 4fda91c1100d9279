/* Keeps the graph of which locks have been taken under which, and refuses the edge that would close a cycle. */
#include "check/order.h"

#include "base/format.h"
#include "base/string.h"
#include "check/panic.h"
#include "sync/spinlock.h"

struct order_class order_classes[ORDER_CLASS_LIMIT];

/* The bare word of a spinlock, because the whole one would call back here. Readers of `precedes` do without. */
static struct spinlock graph_lock = SPINLOCK_INIT("lock order");

static bool graph_enter(void)
{
    bool were_on = interrupts_are_on();
    interrupts_off();
    while (!spinlock_test_and_set(&graph_lock))
        spin_pause();
    return were_on;
}

static void graph_leave(bool were_on)
{
    spinlock_clear(&graph_lock);
    if (were_on)
        interrupts_on();
}

uint8_t order_class_named(const char *name)
{
    /* Nearly always it is a string that has been seen before, and classes are only ever added. */
    for (int index = 1; index < ORDER_EXEMPT && order_classes[index].name != NULL; index++)
        if (order_classes[index].name == name)
            return index;

    bool were_on = graph_enter();
    uint8_t index = 1;
    while (index < ORDER_EXEMPT && order_classes[index].name != NULL && strcmp(order_classes[index].name, name) != 0)
        index++;
    if (index != ORDER_EXEMPT && order_classes[index].name == NULL)
        order_classes[index].name = name;
    graph_leave(were_on);
    return index;
}

/* Breadth first and backwards, so that following `next` from any class that it reaches leads to `goal`. */
static void find_paths_to(uint8_t goal, uint8_t next[ORDER_CLASS_LIMIT])
{
    uint8_t queue[ORDER_CLASS_LIMIT] = {goal};
    for (int head = 0, tail = 1; head < tail; head++) {
        for (int index = 1; index < ORDER_EXEMPT; index++) {
            if (next[index] == 0 && index != goal && order_classes[index].precedes[queue[head]]) {
                next[index] = queue[head];
                queue[tail++] = index;
            }
        }
    }
}

void order_note(uint8_t held, uint8_t wanted)
{
    bool were_on = graph_enter();
    uint8_t next[ORDER_CLASS_LIMIT] = {0};
    if (held != wanted && held != ORDER_EXEMPT && wanted != ORDER_EXEMPT)
        find_paths_to(held, next);
    if (next[wanted] != 0) {
        char path[256];
        size_t length = 0;
        for (uint8_t index = next[wanted]; index != 0; index = next[index])
            length += format_string(path + length, sizeof path - length, ", then \"%s\"", order_classes[index].name);
        panic("lock order inversion: taking \"%s\" while holding \"%s\", but the order so far was \"%s\"%s",
              order_classes[wanted].name, order_classes[held].name, order_classes[wanted].name, path);
    }
    order_classes[held].precedes[wanted] = true;
    graph_leave(were_on);
}
