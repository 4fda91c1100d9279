/* pthread_once: the first caller runs the routine, and the others sleep until it has returned. */
#include "wait.h"

enum { ONCE_NEW, ONCE_RUNNING, ONCE_AWAITED, ONCE_DONE };

static void once_end(_Atomic uint32_t *state, uint32_t outcome)
{
    thread_forget_hold(state);
    if (atomic_exchange(state, outcome) == ONCE_AWAITED)
        word_wake_all(state);
}

/* If the routine's thread is cancelled, it is as if the call had never been made. */
static void once_abandon(void *state)
{
    once_end(state, ONCE_NEW);
}

static void once_run(_Atomic uint32_t *state, void (*routine)(void), uintptr_t site)
{
    thread_note_hold(state, site);
    pthread_cleanup_push(once_abandon, (void *)state);
    routine();
    pthread_cleanup_pop(false);
    once_end(state, ONCE_DONE);
}

int pthread_once(pthread_once_t *once, void (*routine)(void))
{
    _Atomic uint32_t *state = (_Atomic uint32_t *)once;
    uint32_t seen;

    while ((seen = *state) != ONCE_DONE) {
        if (seen == ONCE_NEW) {
            if (atomic_compare_exchange_strong(state, &seen, ONCE_RUNNING))
                once_run(state, routine, CALLER_ADDRESS());
        } else if (atomic_compare_exchange_strong(state, &seen, ONCE_AWAITED)) {
            word_wait(state, ONCE_AWAITED, &(struct wait){.kind = ADDRESS_ONCE, .object = once});
        }
    }
    return 0;
}
