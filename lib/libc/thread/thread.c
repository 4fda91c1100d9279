/* The start and the end of a thread. */
#include "thread.h"

#include <stdlib.h>

#pragma weak keys_run_destructors
#pragma weak mutexes_abandon

extern const char thread_entry[];
_Noreturn void thread_start(void);

/* Called by thread_entry in start.S. */
void thread_start(void)
{
    struct thread *self = thread_current();

    /* The creator holds the table's lock until it has given us our priority. */
    if (self->must_wait_for_creator) {
        recursive_lock_acquire(&thread_table_lock);
        thread_table_release();
    }
    pthread_exit(self->routine(self->argument));
}

static void thread_configure(struct thread *thread, const pthread_attr_t *attr)
{
    const struct thread *self = thread_current();
    bool is_explicit = attr->__inherit == PTHREAD_EXPLICIT_SCHED;

    thread->policy = is_explicit ? attr->__policy : self->policy;
    thread->priority = is_explicit ? attr->__priority : self->priority;
    thread->affinity = attr->__affinity != 0 ? attr->__affinity : self->affinity;
    thread->must_wait_for_creator = is_explicit || self->ceiling != 0;
    thread->is_detached = attr->__detach_state == PTHREAD_CREATE_DETACHED;
    atomic_init(&thread->fate, thread->is_detached ? THREAD_DETACHED : THREAD_JOINABLE);
    __builtin_memcpy(thread->name, self->name, sizeof thread->name);
}

/* Needs the table's lock. */
static int thread_launch(struct thread *thread, pthread_t *id)
{
    struct thread_request request = {
        .entry = (uintptr_t)thread_entry,
        .stack = (thread->stack_base + thread->stack_size) & -16u,
        .tls = (uintptr_t)thread,
        .routine = (uintptr_t)thread->routine,
        .tid_word = (uintptr_t)&thread->notes.tid,
    };

    /* Programs count on the id being stored before the thread runs. */
    thread_table_add(thread);
    *id = thread->id;
    threads_alive++;
    if (result_is_error(system_call(SYS_THREAD_CREATE, (uintptr_t)&request, 0, 0))) {
        threads_alive--;
        thread_table_remove(thread);
        thread_free(thread);
        return EAGAIN;
    }
    if (thread->must_wait_for_creator)
        scheduling_apply(thread);
    return 0;
}

int pthread_create(pthread_t *id, const pthread_attr_t *attr, void *(*routine)(void *), void *argument)
{
    static const pthread_attr_t defaults;

    if (attr == NULL)
        attr = &defaults;
    if (attr->__inherit == PTHREAD_EXPLICIT_SCHED && !scheduling_is_valid(attr->__policy, attr->__priority))
        return EINVAL;

    int error = EAGAIN;
    recursive_lock_acquire(&thread_table_lock);
    thread_reap_detached();
    struct thread *thread = thread_allocate(attr);
    if (thread != NULL) {
        thread->routine = routine;
        thread->argument = argument;
        thread_configure(thread, attr);
        error = thread_launch(thread, id);
    }
    thread_table_release();
    return error;
}

void pthread_exit(void *result)
{
    struct thread *self = thread_current();

    self->cancel_is_disabled = true;
    self->cancel_is_due = false;
    self->result = result;
    while (self->cleanup != NULL)
        __cleanup_pop(self->cleanup, true);
    if (keys_run_destructors != NULL)
        keys_run_destructors();
    if (self->tracked_mutexes != NULL)
        mutexes_abandon();

    /* The last thread ends the process as main would have: atexit handlers run, and output is flushed. */
    if (--threads_alive == 0)
        exit(0);
    thread_finish(self);
    for (;;)
        system_call(SYS_THREAD_EXIT, (uintptr_t)&self->is_running, 0, 0);
}

pthread_t pthread_self(void)
{
    return thread_current()->id;
}

int pthread_equal(pthread_t first, pthread_t second)
{
    return first == second;
}
