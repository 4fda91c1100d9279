/* Watches the calls that create, join and cancel threads, and pthread_once. */
#include "libc/thread/thread.h"

#include <threads.h>

#include "watch.h"

/* Returns 0 if there is no such thread, or if a join would not wait for it. */
static uint32_t joinable_tid(pthread_t id)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return 0;

    uint32_t tid = thread->is_detached || thread == thread_current() ? 0 : (uint32_t)thread->notes.tid;
    thread_table_release();
    return tid;
}

static uint32_t any_tid(pthread_t id)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return 0;

    uint32_t tid = (uint32_t)thread->notes.tid;
    thread_table_release();
    return tid;
}

/* A new thread may stand on the stack of one that it has nothing to do with. */
static void stack_announce(pthread_t id)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return;
    watch_allocation(0, thread->mapping, thread->mapping_size, thread->mapping_size);
    thread_table_release();
}

static int create_end(struct watch_call *call, const pthread_t *id, int error)
{
    if (error == 0 && call->value)
        stack_announce(*id);
    watch_done(call, error);
    return error;
}

int __watched_pthread_create(pthread_t *id, const pthread_attr_t *attr, void *(*routine)(void *), void *argument)
{
    struct watch_call call = WATCH_CALL(.kind = EVENT_CREATE, .second = (uintptr_t)id);

    call.value = watch_step(&call) & WATCH_CONTROLLED;
    return create_end(&call, id, pthread_create(id, attr, routine, argument));
}

int __watched_thrd_create(thrd_t *id, thrd_start_t routine, void *argument)
{
    struct watch_call call = WATCH_CALL(.kind = EVENT_CREATE, .second = (uintptr_t)id);

    call.value = watch_step(&call) & WATCH_CONTROLLED;

    int status = thrd_create(id, routine, argument);
    create_end(&call, id, status == thrd_success ? 0 : EAGAIN);
    return status;
}

#define WATCHED_JOIN(name, parameters, arguments, join_flags)                                                          \
    int __watched_##name parameters                                                                                    \
    {                                                                                                                  \
        struct watch_call call = WATCH_CALL(.kind = EVENT_JOIN, .flags = (join_flags), .other = joinable_tid(id),      \
                                            .second = (uintptr_t)result);                                              \
                                                                                                                       \
        watch_step(&call);                                                                                             \
                                                                                                                       \
        int error = name arguments;                                                                                    \
        watch_done(&call, error);                                                                                      \
        return error;                                                                                                  \
    }

_Static_assert(thrd_success == 0, "thrd_join's status can stand for an error number");

/* clang-format off */
WATCHED_JOIN(pthread_join, (pthread_t id, void **result), (id, result), 0)
WATCHED_JOIN(thrd_join, (thrd_t id, int *result), (id, result), 0)
WATCHED_JOIN(pthread_tryjoin_np, (pthread_t id, void **result), (id, result), FLAG_TRY)
WATCHED_JOIN(pthread_timedjoin_np, (pthread_t id, void **result, const struct timespec *when), (id, result, when),
             FLAG_TIMED)
WATCHED_JOIN(pthread_clockjoin_np, (pthread_t id, void **result, clockid_t clock, const struct timespec *when),
             (id, result, clock, when), FLAG_TIMED)
/* clang-format on */

int __watched_pthread_cancel(pthread_t id)
{
    struct watch_call call = WATCH_CALL(.kind = EVENT_CANCEL, .other = any_tid(id));

    watch_step(&call);

    int error = pthread_cancel(id);
    watch_done(&call, error);
    return error;
}

struct once_call {
    pthread_once_t *once;
    void (*routine)(void);
    uintptr_t pc;
};

static __thread struct once_call pending_once;

/* The end of the routine is a step of its own, as it is what the other callers wait for. */
static void once_run(void)
{
    struct once_call mine = pending_once;

    mine.routine();
    watch_step(&(struct watch_call){.kind = EVENT_ONCE_RAN, .pc = mine.pc, .object = (uintptr_t)mine.once});
}

int __watched_pthread_once(pthread_once_t *once, void (*routine)(void))
{
    struct watch_call call = WATCH_CALL(.kind = EVENT_ONCE, .object = (uintptr_t)once);

    watch_step(&call);
    pending_once = (struct once_call){once, routine, call.pc};

    int error = pthread_once(once, once_run);
    watch_done(&call, error);
    return error;
}

ALIAS(__watched_call_once, __watched_pthread_once);
