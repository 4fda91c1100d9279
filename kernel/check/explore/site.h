/* What the search has learnt about each place in the code, over all its runs.
 *
 * A site is an instruction together with its function's caller, so that the uses of a helper such as lock() differ.
 * A hundred threads with one routine pass the same few sites, which is why the search reasons about sites.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct site {
    uint32_t key;
    bool is_contended; /* a step here has raced with another thread's, or shared an object with it */
};

struct site *site_find(uint32_t pc, uint32_t caller);
void site_contend(struct site *site);

/* The contended sites, in the order in which they were found. */
uint32_t site_contended_count(void);
struct site *site_contended(uint32_t index);
