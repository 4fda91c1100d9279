/* Keys for thread-specific data.
 *
 * A key's generation goes up when it is created and when it is deleted, so it is odd while the key is in use. A value
 * remembers the generation under which it was stored, so deleting a key need not visit any thread.
 */
#include <stdlib.h>
#include <string.h>

#include "thread.h"

struct value {
    void *pointer;
    uint32_t generation;
};

static struct {
    _Atomic uint32_t generation;
    void (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static __thread struct value *values;
static __thread size_t value_count;

static bool key_advance(pthread_key_t key, bool must_be_in_use)
{
    uint32_t generation = keys[key].generation;

    return (generation % 2 == 1) == must_be_in_use &&
           atomic_compare_exchange_strong(&keys[key].generation, &generation, generation + 1);
}

int pthread_key_create(pthread_key_t *result, void (*destructor)(void *))
{
    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
        if (key_advance(key, false)) {
            keys[key].destructor = destructor;
            *result = key;
            return 0;
        }
    }
    return EAGAIN;
}

int pthread_key_delete(pthread_key_t key)
{
    return key < PTHREAD_KEYS_MAX && key_advance(key, true) ? 0 : EINVAL;
}

int pthread_setspecific(pthread_key_t key, const void *pointer)
{
    if (key >= PTHREAD_KEYS_MAX || keys[key].generation % 2 == 0)
        return EINVAL;
    if (key >= value_count) {
        size_t count = round_up(key + 1, 8);
        struct value *grown = realloc(values, count * sizeof *grown);
        if (grown == NULL)
            return ENOMEM;
        memset(&grown[value_count], 0, (count - value_count) * sizeof *grown);
        values = grown;
        value_count = count;
    }
    values[key] = (struct value){(void *)pointer, keys[key].generation};
    return 0;
}

void *pthread_getspecific(pthread_key_t key)
{
    return key < value_count && values[key].generation == keys[key].generation ? values[key].pointer : NULL;
}

/* Returns whether a destructor ran, and so may have stored new values. */
static bool destructors_run_once(void)
{
    bool has_run = false;

    for (pthread_key_t key = 0; key < value_count; key++) {
        void *pointer = pthread_getspecific(key);
        void (*destructor)(void *) = keys[key].destructor;
        if (pointer != NULL && destructor != NULL) {
            values[key].pointer = NULL;
            destructor(pointer);
            has_run = true;
        }
    }
    return has_run;
}

void keys_run_destructors(void)
{
    for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS && destructors_run_once(); round++)
        continue;
    free(values);
    values = NULL;
    value_count = 0;
}
