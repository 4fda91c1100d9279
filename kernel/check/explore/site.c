/* The table of code sites. */
#include "check/explore/site.h"

#include "check/explore/step.h"

#define SITE_LIMIT 2048
#define PROBES     8

static struct site sites[SITE_LIMIT];
static uint16_t contended[SITE_LIMIT];
static uint32_t contended_count;

/* In a crowded table two sites share an entry, which only blunts the search a little. */
struct site *site_find(uint32_t pc, uint32_t caller)
{
    uint32_t key = hash_mix(hash_mix(0, pc), caller) | 1u << 31;

    for (uint32_t i = 0; i < PROBES; i++) {
        struct site *site = &sites[(key + i) % SITE_LIMIT];

        if (site->key == 0)
            site->key = key;
        if (site->key == key)
            return site;
    }
    return &sites[key % SITE_LIMIT];
}

void site_contend(struct site *site)
{
    if (site->is_contended)
        return;
    site->is_contended = true;
    contended[contended_count++] = (uint16_t)(site - sites);
}

uint32_t site_contended_count(void)
{
    return contended_count;
}

struct site *site_contended(uint32_t index)
{
    return &sites[contended[index]];
}
