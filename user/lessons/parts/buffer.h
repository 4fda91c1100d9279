/* A bounded buffer of numbers, first in and first out. It has no lock: guarding it is the lesson. */
#pragma once

#include "lesson.h"

#define SLOT_LIMIT 64

struct buffer {
    int slots; /* how many of the items may be used */
    int count, in, out;
    int items[SLOT_LIMIT];
};

static inline bool buffer_is_empty(const struct buffer *buffer)
{
    return buffer->count == 0;
}

static inline bool buffer_is_full(const struct buffer *buffer)
{
    return buffer->count == buffer->slots;
}

static inline void buffer_put(struct buffer *buffer, int item)
{
    assert(!buffer_is_full(buffer));
    buffer->items[buffer->in] = item;
    buffer->in = (buffer->in + 1) % buffer->slots;
    buffer->count++;
}

static inline int buffer_get(struct buffer *buffer)
{
    assert(!buffer_is_empty(buffer));
    int item = buffer->items[buffer->out];
    buffer->out = (buffer->out + 1) % buffer->slots;
    buffer->count--;
    return item;
}
