/* Who frees a thread: its joiner, or, if it is detached, the next thread to be created or to end detached. */
#include "cancel.h"
#include "wait.h"

/* Detached threads that are on their way out. None can free the stack it stands on. Guarded by the table's lock. */
static struct thread *finished;

static void thread_reap(struct thread *thread)
{
    thread_table_remove(thread);
    thread_free(thread);
}

void thread_reap_detached(void)
{
    for (struct thread **link = &finished; *link != NULL;) {
        struct thread *thread = *link;
        if (thread->is_running) {
            link = &thread->next_finished;
        } else {
            *link = thread->next_finished;
            thread_reap(thread);
        }
    }
}

static void finished_add(struct thread *thread)
{
    thread_reap_detached();
    thread->next_finished = finished;
    finished = thread;
}

void thread_forget_finished(void)
{
    finished = NULL;
}

void thread_finish(struct thread *self)
{
    if (atomic_exchange(&self->fate, THREAD_FINISHED) == THREAD_DETACHED) {
        recursive_lock_acquire(&thread_table_lock);
        finished_add(self);
        thread_table_release();
    }
}

int pthread_detach(pthread_t id)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;

    int error = thread->is_detached ? EINVAL : 0;
    if (error == 0 && thread->joiner == NULL) {
        thread->is_detached = true;
        if (atomic_exchange(&thread->fate, THREAD_DETACHED) == THREAD_FINISHED)
            finished_add(thread);
    }
    thread_table_release();
    return error;
}

/* Needs the table's lock. */
static int join_check(const struct thread *thread, bool may_wait)
{
    const struct thread *self = thread_current();

    if (thread->is_detached)
        return EINVAL;
    if (!may_wait && thread->is_running)
        return EBUSY;
    if (thread == self || self->joiner == thread)
        return EDEADLK;
    return thread->joiner != NULL ? EINVAL : 0;
}

/* Needs the table's lock, and lets go of it while it sleeps. */
static int join_wait(struct thread *thread, const struct timeout *timeout)
{
    struct holder_notes awaited = {.tid = thread->notes.tid};
    struct wait wait = {ADDRESS_JOIN, thread, &awaited, timeout, .is_cancellable = true};
    int error = 0;

    thread->joiner = thread_current();
    cancel_postpone();
    thread_table_release();
    while (thread->is_running && (error == 0 || error == EINTR))
        error = word_wait(&thread->is_running, true, &wait);
    recursive_lock_acquire(&thread_table_lock);
    cancel_resume();
    thread->joiner = NULL;
    return error == EINTR ? 0 : error;
}

static int thread_join(pthread_t id, void **result, bool may_wait, const struct timeout *timeout)
{
    if (may_wait)
        cancel_test();

    struct thread *thread = thread_acquire(id);
    if (thread == NULL)
        return ESRCH;

    int error = join_check(thread, may_wait);
    if (error == 0 && thread->is_running)
        error = join_wait(thread, timeout);
    if (error == 0) {
        if (result != NULL)
            *result = thread->result;
        thread_reap(thread);
    }
    thread_table_release();
    if (error == ECANCELED)
        cancel_act();
    return error;
}

int pthread_join(pthread_t id, void **result)
{
    return thread_join(id, result, true, NULL);
}

int pthread_tryjoin_np(pthread_t id, void **result)
{
    return thread_join(id, result, false, NULL);
}

int pthread_timedjoin_np(pthread_t id, void **result, const struct timespec *when)
{
    return thread_join(id, result, true, &(struct timeout){CLOCK_REALTIME, when});
}

int pthread_clockjoin_np(pthread_t id, void **result, clockid_t clock, const struct timespec *when)
{
    return clock_can_time_waits(clock) ? thread_join(id, result, true, &(struct timeout){clock, when}) : EINVAL;
}
