/* What the search has learnt about each place in the code, over all its runs.
 *
 * A site is an instruction together with its function's caller, so that the uses of a helper such as lock() differ.
 * A hundred threads with one routine pass the same few sites, which is why the search reasons about sites.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SITE_VISITORS 128 /* further threads share their bits with earlier ones */

struct site {
    uint32_t key;
    bool is_contended; /* a step here has raced with another thread's, or shared an object with it */
    uint16_t times_held;
    uint32_t visitors[SITE_VISITORS / 32]; /* a bit for each thread that has come here in any run, by number */
};

struct site *site_find(uint32_t pc, uint32_t caller);
void site_contend(struct site *site);

static inline void site_visit(struct site *site, uint32_t thread)
{
    site->visitors[thread % SITE_VISITORS / 32] |= 1u << thread % 32;
}

static inline bool site_has_visitor(const struct site *site, uint32_t thread)
{
    return site->visitors[thread % SITE_VISITORS / 32] >> thread % 32 & 1;
}

/* The contended sites, in the order in which they were found. */
uint32_t site_contended_count(void);
struct site *site_contended(uint32_t index);
