/* Asking about a thread that exists: its name, its attributes and its clock. */
#include <string.h>

#include "thread.h"

int pthread_setname_np(pthread_t id, const char *name)
{
    size_t size = strlen(name) + 1;

    if (size > THREAD_NAME_SIZE)
        return ERANGE;

    struct thread *thread = thread_acquire(id);
    if (thread == NULL)
        return ESRCH;
    memcpy(thread->name, name, size);
    thread_table_release();
    return 0;
}

int pthread_getname_np(pthread_t id, char *name, size_t size)
{
    if (size < THREAD_NAME_SIZE)
        return ERANGE;

    struct thread *thread = thread_acquire(id);
    if (thread == NULL)
        return ESRCH;
    memcpy(name, thread->name, THREAD_NAME_SIZE);
    thread_table_release();
    return 0;
}

int pthread_getattr_np(pthread_t id, pthread_attr_t *attr)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;
    *attr = (pthread_attr_t){
        .__priority = thread->priority,
        .__policy = thread->policy,
        .__detach_state = thread->is_detached ? PTHREAD_CREATE_DETACHED : PTHREAD_CREATE_JOINABLE,
        .__guard_size = thread->guard_size,
        .__stack_top = (char *)thread->stack_base + thread->stack_size,
        .__stack_size = thread->stack_size,
        .__affinity = thread->affinity,
    };
    thread_table_release();
    return 0;
}

int pthread_getcpuclockid(pthread_t id, clockid_t *clock)
{
    struct thread *thread = thread_acquire(id);

    if (thread == NULL)
        return ESRCH;
    *clock = -thread->notes.tid;
    thread_table_release();
    return 0;
}
