/* Pseudo-random numbers. Each generator gives the sequence that it gives on Linux, so that outputs can be compared. */
#include <stdlib.h>
#include <string.h>

#include "libc/internal.h"

/* rand() and random() share an additive generator: each word is the sum of those made a long and a short lag before.
 * The lags depend on the room for the state, and with too little a congruential generator takes its place. */
static const struct {
    size_t room;
    int long_lag, short_lag;
} lags[] = {{256, 63, 1}, {128, 31, 3}, {64, 15, 1}, {32, 7, 3}, {8, 1, 0}};

#define WARM_UP_ROUNDS 10

static struct library_lock shared_lock; /* guards the next two */
static struct random_data shared;
static uint32_t first_state[32];

int random_r(struct random_data *data, int32_t *result)
{
    uint32_t *history = data->__history;

    if (data->__short_lag == 0) {
        *result = (int32_t)(history[0] = (history[0] * 1103515245 + 12345) & INT32_MAX);
        return 0;
    }
    uint32_t word = history[(data->__position + data->__short_lag) % data->__long_lag] += history[data->__position];
    data->__position = (data->__position + 1) % data->__long_lag;
    *result = (int32_t)(word >> 1);
    return 0;
}

int srandom_r(unsigned int seed, struct random_data *data)
{
    uint32_t *history = data->__history;
    int32_t word;

    history[0] = seed != 0 ? seed : 1;
    for (int i = 1; i < data->__long_lag; i++) { /* Park and Miller's minimal standard generator */
        word = (int32_t)(16807LL * (int32_t)history[i - 1] % INT32_MAX);
        history[i] = (uint32_t)(word < 0 ? word + INT32_MAX : word);
    }
    data->__position = 0;
    for (int i = 0; data->__short_lag != 0 && i < WARM_UP_ROUNDS * data->__long_lag; i++)
        random_r(data, &word);
    return 0;
}

int initstate_r(unsigned int seed, char *state, size_t room, struct random_data *data)
{
    for (size_t i = 0; i < sizeof lags / sizeof *lags; i++) {
        if (room >= lags[i].room) {
            *data = (struct random_data){(uint32_t *)state, 0, lags[i].long_lag, lags[i].short_lag};
            return srandom_r(seed, data);
        }
    }
    return errno_fail(EINVAL);
}

void srandom(unsigned int seed)
{
    library_lock_acquire(&shared_lock);
    initstate_r(seed, (char *)first_state, sizeof first_state, &shared);
    library_lock_release(&shared_lock);
}
ALIAS(srand, srandom);

long random(void)
{
    int32_t result;

    library_lock_acquire(&shared_lock);
    if (shared.__history == NULL)
        initstate_r(1, (char *)first_state, sizeof first_state, &shared);
    random_r(&shared, &result);
    library_lock_release(&shared_lock);
    return result;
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
