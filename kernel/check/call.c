/* Which system calls are events, and which kind each is. */
#include "check/call.h"

#include "check/names.h"
#include "mm/user.h"
#include "proc/fault.h"
#include "proc/object.h"

enum { FIRST_FILE_CALL = SYS_READ, LAST_SIGNAL_CALL = 109 };

uint32_t thread_number_of(int tid)
{
    return tid >= FIRST_TID && tid - FIRST_TID < EVENT_NOBODY ? (uint32_t)(tid - FIRST_TID) : EVENT_NOBODY;
}

uint32_t process_number_of(const struct process *process)
{
    return process->pid == FIRST_TID ? 0 : (uint32_t)process->pid;
}

bool call_read(struct watch_call *call, uintptr_t pointer)
{
    const struct process *process = current_process();
    if (user_read(call, pointer, sizeof *call) < 0)
        return false;
    enum event_kind kind = call->kind == EVENT_DONE ? call_done_kind(call) : call->kind;
    if (kind == EVENT_JOIN || kind == EVENT_CANCEL)
        call->other = thread_number_of((int)call->other);
    if (call->pc < process->library_end && call->kind != EVENT_ALLOCATE && call->kind != EVENT_DONE)
        call->pc = task_call_site(current_task());
    call->flags &= ~(uint32_t)(FLAG_STEP | FLAG_HANDLE | FLAG_RACE);
    return kind >= EVENT_READ && kind <= EVENT_ONCE_RAN && kind != EVENT_DONE;
}

static uint32_t deadline_flags(uintptr_t pointer)
{
    uint64_t deadline;
    if (pointer == 0 || user_read(&deadline, pointer, sizeof deadline) < 0)
        return 0;
    return deadline == NO_WAIT ? FLAG_TRY : FLAG_TIMED;
}

static bool object_call_describe(struct watch_call *call, const struct trap_frame *frame)
{
    static const struct {
        uint8_t kind;
        bool has_deadline;
    } calls[] = {
        [SYS_OBJECT_DESTROY] = {EVENT_DESTROY},
        [SYS_SPIN_ACQUIRE] = {EVENT_LOCK, true},
        [SYS_SPIN_RELEASE] = {EVENT_UNLOCK},
        [SYS_LOCK_ACQUIRE] = {EVENT_LOCK, true},
        [SYS_LOCK_RELEASE] = {EVENT_UNLOCK},
        [SYS_SEM_WAIT] = {EVENT_SEM_WAIT, true},
        [SYS_SEM_POST] = {EVENT_SEM_POST},
        [SYS_SEM_VALUE] = {EVENT_SEM_VALUE},
        [SYS_COND_WAIT] = {EVENT_COND_WAIT},
        [SYS_COND_SIGNAL] = {EVENT_SIGNAL},
        [SYS_COND_BROADCAST] = {EVENT_BROADCAST},
        [SYS_RWLOCK_READ] = {EVENT_READ_LOCK, true},
        [SYS_RWLOCK_WRITE] = {EVENT_WRITE_LOCK, true},
        [SYS_RWLOCK_RELEASE] = {EVENT_RW_UNLOCK},
    };
    uint32_t number = frame->eax;
    if (number >= COUNT_OF(calls) || calls[number].kind == 0)
        return false;
    call->kind = calls[number].kind;
    call->object = frame->ebx;
    call->flags = FLAG_HANDLE | (calls[number].has_deadline ? deadline_flags(frame->esi) : 0);
    if (number == SYS_SPIN_ACQUIRE || number == SYS_SPIN_RELEASE)
        call->flags |= FLAG_SPINLOCK;
    if (number == SYS_SEM_VALUE)
        call->second = frame->esi;
    if (number == SYS_COND_WAIT) {
        call->other = frame->esi;
        call->flags |= deadline_flags(frame->edi);
    }
    return true;
}

/* The C library makes these for its own ends, so where the program itself asks for one, the library says so. */
static bool is_routine(const struct trap_frame *frame)
{
    switch (frame->eax) {
    case SYS_READ:
    case SYS_WRITE:
    case SYS_LSEEK:
        return descriptor_is_console(&current_process()->descriptors, (int)frame->ebx);
    case SYS_THREAD_KILL:
        return frame->esi == SIGABRT && (frame->ebx == 0 || (int)frame->ebx == current_task()->identity.tid);
    case SYS_ISATTY:
    case SYS_SIGNAL_ACTION:
    case SYS_SIGNAL_MASK:
        return true;
    default:
        return false;
    }
}

static enum event_kind kind_of(const struct trap_frame *frame)
{
    switch (frame->eax) {
    case SYS_EXIT:
        return EVENT_EXIT;
    case SYS_THREAD_EXIT:
        return EVENT_FINISH;
    case SYS_FORK:
        return EVENT_CREATE;
    case SYS_YIELD:
        return EVENT_YIELD;
    case SYS_SLEEP:
        return EVENT_SLEEP;
    case SYS_IRQ_DISABLE:
        return EVENT_IRQ_DISABLE;
    case SYS_IRQ_RESTORE:
        return EVENT_IRQ_RESTORE;
    case SYS_WAITPID:
        return EVENT_SYSCALL;
    default:
        return frame->eax >= FIRST_FILE_CALL && frame->eax <= LAST_SIGNAL_CALL && !is_routine(frame) ? EVENT_SYSCALL
                                                                                                     : 0;
    }
}

bool call_describe(struct watch_call *call, const struct trap_frame *frame)
{
    *call = (struct watch_call){.kind = kind_of(frame)};
    if (call->kind == 0 && !object_call_describe(call, frame))
        return false;
    call->pc = task_call_site(current_task());
    if (call->kind == EVENT_EXIT)
        call->value = frame->ebx;
    if (call->kind == EVENT_SYSCALL) {
        call->object = frame->ebx;
        call->other = frame->eax;
    }
    if (frame->eax == SYS_FORK)
        call->second = WATCH_ANYWHERE; /* it copies all of memory */
    return true;
}

static uint32_t semaphore_value_of(int handle)
{
    struct object *object = handle_get(&current_process()->handles, handle, OBJECT_SEMAPHORE, false);
    if (object == NULL)
        return 0;
    int value = semaphore_value(&object->semaphore);
    object_put(object);
    return (uint32_t)value;
}

void call_complete(struct watch_call *call, int result)
{
    uint32_t error = result < 0 && result >= -4095 ? (uint32_t)-result : 0;
    if (error == ETIMEDOUT && (call->flags & FLAG_TRY))
        error = EBUSY;
    if (call->kind >= EVENT_SEM_WAIT && call->kind <= EVENT_SEM_VALUE)
        call->value = semaphore_value_of((int)call->object);
    call->result = call->kind << 16 | error;
    call->kind = EVENT_DONE;
}

struct event call_event(const struct watch_call *call)
{
    struct event event = {.kind = (uint8_t)call->kind,
                          .flags = call->flags,
                          .pc = call->pc,
                          .object = call->object,
                          .other = call->other,
                          .value = call->value};
    if (call->kind == EVENT_DONE) {
        event.other = call_done_kind(call);
        event.value = call_done_error(call);
        event.before = call->value;
    }
    return event;
}
