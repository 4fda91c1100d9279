/* Pseudo-random numbers. Each generator gives the sequence that it gives on Linux, so that outputs can be compared. */
#include <stdlib.h>
#include <string.h>

#include "libc/internal.h"

/* rand() and random() share an additive generator: each word is the sum of those made 31 and 3 steps before it. */
#define LONG_LAG  31
#define SHORT_LAG 3
#define WARM_UP   (10 * LONG_LAG)

static struct library_lock additive_lock; /* guards the next three */
static uint32_t history[LONG_LAG];
static unsigned int position;
static bool is_seeded;

static uint32_t additive_step(void)
{
    uint32_t word = history[(position + SHORT_LAG) % LONG_LAG] += history[position];

    position = (position + 1) % LONG_LAG;
    return word;
}

static void additive_seed(unsigned int seed)
{
    history[0] = seed != 0 ? seed : 1;
    for (int i = 1; i < LONG_LAG; i++) { /* Park and Miller's minimal standard generator */
        int32_t word = (int32_t)(16807LL * (int32_t)history[i - 1] % INT32_MAX);
        history[i] = (uint32_t)(word < 0 ? word + INT32_MAX : word);
    }
    position = 0;
    is_seeded = true;
    for (int i = 0; i < WARM_UP; i++)
        additive_step();
}

void srandom(unsigned int seed)
{
    library_lock_acquire(&additive_lock);
    additive_seed(seed);
    library_lock_release(&additive_lock);
}
ALIAS(srand, srandom);

long random(void)
{
    library_lock_acquire(&additive_lock);
    if (!is_seeded)
        additive_seed(1);
    uint32_t word = additive_step();
    library_lock_release(&additive_lock);
    return (long)(word >> 1);
}

int rand(void)
{
    return (int)random();
}

/* Takes 11, 10 and 10 bits from three steps of the C standard's sample generator. */
int rand_r(unsigned int *seed)
{
    unsigned int result = 0;

    for (int step = 0; step < 3; step++) {
        int bits = step == 0 ? 11 : 10;
        *seed = *seed * 1103515245 + 12345;
        result = result << bits | (*seed >> 16 & ((1U << bits) - 1));
    }
    return (int)result;
}

/* The 48-bit generator that POSIX specifies. Like Linux's, its shared state has no lock. */
static struct drand48_data shared_48;

static uint64_t congruential_step(unsigned short state[3])
{
    uint64_t value = state[0] | (uint32_t)state[1] << 16 | (uint64_t)state[2] << 32;

    value = (value * 0x5DEECE66D + 0xB) & ((1ULL << 48) - 1);
    for (int i = 0; i < 3; i++)
        state[i] = (unsigned short)(value >> 16 * i);
    return value;
}

double erand48(unsigned short state[3])
{
    return (double)(int64_t)congruential_step(state) * 0x1p-48;
}

long nrand48(unsigned short state[3])
{
    return (long)(congruential_step(state) >> 17);
}

long jrand48(unsigned short state[3])
{
    return (int32_t)(congruential_step(state) >> 16);
}

int srand48_r(long seed, struct drand48_data *data)
{
    *data = (struct drand48_data){{0x330E, (unsigned short)seed, (unsigned short)(seed >> 16)}};
    return 0;
}

int drand48_r(struct drand48_data *data, double *result)
{
    *result = erand48(data->__state);
    return 0;
}

int lrand48_r(struct drand48_data *data, long *result)
{
    *result = nrand48(data->__state);
    return 0;
}

double drand48(void)
{
    return erand48(shared_48.__state);
}

long lrand48(void)
{
    return nrand48(shared_48.__state);
}

long mrand48(void)
{
    return jrand48(shared_48.__state);
}

void srand48(long seed)
{
    srand48_r(seed, &shared_48);
}

unsigned short *seed48(unsigned short state[3])
{
    static struct drand48_data earlier;

    earlier = shared_48;
    memcpy(shared_48.__state, state, sizeof shared_48.__state);
    return earlier.__state;
}
