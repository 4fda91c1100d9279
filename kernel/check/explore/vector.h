/* Vector clocks. Entry N is the last step of thread N that is known to have happened. All zeros knows nothing. */
#pragma once

#include <stdint.h>

struct vector_clock {
    uint32_t *steps; /* in the arena */
    uint32_t length, capacity;
};

static inline uint32_t vector_get(const struct vector_clock *vector, uint32_t thread)
{
    return thread < vector->length ? vector->steps[thread] : 0;
}

void vector_set(struct vector_clock *vector, uint32_t thread, uint32_t step);

/* Adds all that `other` knows. */
void vector_join(struct vector_clock *vector, const struct vector_clock *other);

void vector_clear(struct vector_clock *vector);
