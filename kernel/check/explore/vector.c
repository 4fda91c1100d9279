/* Vector clocks that grow with the number of threads. */
#include "check/explore/vector.h"

#include "base/string.h"
#include "check/explore/arena.h"

/* A failure needs no handling here: the run ends at its next step, once the arena has failed. */
static bool vector_extend(struct vector_clock *vector, uint32_t length)
{
    if (length > vector->capacity) {
        uint32_t capacity = length + length / 2 + 4;
        uint32_t *steps = arena_take(capacity * sizeof(*steps));

        if (steps == NULL)
            return false;
        if (vector->length > 0)
            memcpy(steps, vector->steps, vector->length * sizeof(*steps));
        vector->steps = steps;
        vector->capacity = capacity;
    }
    vector->length = length;
    return true;
}

void vector_set(struct vector_clock *vector, uint32_t thread, uint32_t step)
{
    if (thread < vector->length || vector_extend(vector, thread + 1))
        vector->steps[thread] = step;
}

void vector_join(struct vector_clock *vector, const struct vector_clock *other)
{
    if (other->length > vector->length && !vector_extend(vector, other->length))
        return;
    for (uint32_t i = 0; i < other->length; i++)
        if (other->steps[i] > vector->steps[i])
            vector->steps[i] = other->steps[i];
}

void vector_clear(struct vector_clock *vector)
{
    for (uint32_t i = 0; i < vector->length; i++)
        vector->steps[i] = 0;
}
