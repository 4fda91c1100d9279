/* The system calls of <latchkey.h>: from a handle to the kernel's own primitive. */
#include "syscall/calls.h"

#include "proc/object.h"
#include "sched/scheduler.h"

enum { NESTING_LIMIT = 1 << 20 };

static struct object *get(int handle, enum object_kind kind, bool should_claim)
{
    return handle_get(&current_process()->handles, handle, kind, should_claim);
}

static void put_claimed(struct object *object)
{
    object->claims--;
    object_put(object);
}

static int call_create(enum object_kind kind, uintptr_t name_pointer, int argument)
{
    char name[OBJECT_NAME_SIZE];
    int length = user_read_string(name, name_pointer, sizeof name);
    return length < 0 ? length : object_create(kind, name, argument);
}

/* The cli/sti lock, made safe: interrupts still arrive, but they no longer take the CPU away. */
static int call_irq_disable(void)
{
    struct thread *thread = current_thread();
    if (thread->preemption_holds == NESTING_LIMIT)
        return -EOVERFLOW;
    if (thread->preemption_holds == 0)
        thread->task->ticks_unpreempted = 0;
    thread->preemption_holds++;
    return 0;
}

static int call_irq_restore(void)
{
    if (current_thread()->preemption_holds == 0)
        return -EPERM;
    current_thread()->preemption_holds--;
    scheduler_preempt(); /* the quantum may have ended meanwhile */
    return 0;
}

static int call_acquire(int handle, enum object_kind kind, bool is_shared, uintptr_t deadline_pointer)
{
    uint64_t deadline;
    if (deadline_read(&deadline, deadline_pointer) < 0)
        return -EFAULT;
    struct object *lock = get(handle, kind, true);
    if (lock == NULL)
        return -EINVAL;
    int result = object_acquire(lock, is_shared, deadline);
    if (result < 0)
        put_claimed(lock);
    return result;
}

static int call_sem_wait(int handle, uintptr_t deadline_pointer)
{
    uint64_t deadline;
    if (deadline_read(&deadline, deadline_pointer) < 0)
        return -EFAULT;
    struct object *semaphore = get(handle, OBJECT_SEMAPHORE, true);
    if (semaphore == NULL)
        return -EINVAL;
    int result = object_semaphore_wait(semaphore, deadline);
    put_claimed(semaphore);
    return result;
}

static int call_cond_wait(int handle, int lock_handle, uintptr_t deadline_pointer)
{
    uint64_t deadline;
    if (deadline_read(&deadline, deadline_pointer) < 0)
        return -EFAULT;
    struct object *condvar = get(handle, OBJECT_CONDVAR, true), *lock = get(lock_handle, OBJECT_SLEEPLOCK, false);
    int result = condvar != NULL && lock != NULL ? object_condvar_wait(condvar, lock, deadline) : -EINVAL;
    if (condvar != NULL)
        put_claimed(condvar);
    if (lock != NULL)
        object_put(lock);
    return result;
}

/* The calls that never wait. */
static int call_at_once(enum syscall_number number, int handle, enum object_kind kind, uintptr_t pointer)
{
    struct object *object = get(handle, kind, false);
    if (object == NULL)
        return -EINVAL;
    int result = 0;
    if (number == SYS_SEM_POST)
        result = semaphore_post(&object->semaphore);
    else if (number == SYS_SEM_VALUE)
        result = user_write(pointer, &(int){semaphore_value(&object->semaphore)}, sizeof(int));
    else if (number == SYS_COND_SIGNAL)
        condvar_signal(&object->condvar);
    else if (number == SYS_COND_BROADCAST)
        condvar_broadcast(&object->condvar);
    else
        result = object_release(object);
    object_put(object);
    return result;
}

int object_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    int handle = (int)first;
    switch (number) {
    case SYS_OBJECT_CREATE:
        return call_create(first, second, (int)third);
    case SYS_OBJECT_DESTROY:
        return handle_close(&current_process()->handles, handle);
    case SYS_IRQ_DISABLE:
        return call_irq_disable();
    case SYS_IRQ_RESTORE:
        return call_irq_restore();
    case SYS_SPIN_ACQUIRE:
        return call_acquire(handle, OBJECT_SPINLOCK, false, second);
    case SYS_SPIN_RELEASE:
        return call_at_once(number, handle, OBJECT_SPINLOCK, 0);
    case SYS_LOCK_ACQUIRE:
        return call_acquire(handle, OBJECT_SLEEPLOCK, false, second);
    case SYS_LOCK_RELEASE:
        return call_at_once(number, handle, OBJECT_SLEEPLOCK, 0);
    case SYS_SEM_WAIT:
        return call_sem_wait(handle, second);
    case SYS_SEM_POST:
    case SYS_SEM_VALUE:
        return call_at_once(number, handle, OBJECT_SEMAPHORE, second);
    case SYS_COND_WAIT:
        return call_cond_wait(handle, (int)second, third);
    case SYS_COND_SIGNAL:
    case SYS_COND_BROADCAST:
        return call_at_once(number, handle, OBJECT_CONDVAR, 0);
    case SYS_RWLOCK_READ:
    case SYS_RWLOCK_WRITE:
        return call_acquire(handle, OBJECT_RWLOCK, number == SYS_RWLOCK_READ, second);
    case SYS_RWLOCK_RELEASE:
        return call_at_once(number, handle, OBJECT_RWLOCK, 0);
    default:
        return -ENOSYS;
    }
}
