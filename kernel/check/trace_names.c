/* Tells the host what the threads and objects in a trace are called. */
#include "base/string.h"
#include "check/call.h"
#include "check/names.h"
#include "check/report.h"
#include "check/trace.h"
#include "dev/console.h"
#include "mm/user.h"
#include "proc/object.h"

enum { NAMED_LIMIT = 1024, FRAME_SIZE = 1024, CAUGHT = 0 /* a link type that is never sent */ };

/* Guarded by process_lock. */
static uintptr_t named[NAMED_LIMIT];
static char frame[FRAME_SIZE];
static size_t frame_length;

struct event trace_new_thread(const struct task *task)
{
    const struct task *creator = current_task();
    return (struct event){.kind = EVENT_THREAD,
                          .thread = (uint16_t)thread_number_of(task->identity.tid),
                          .object = task->identity.routine,
                          .other = thread_number_of(creator != NULL ? creator->identity.tid : 0),
                          .value = process_number_of(task->process),
                          .before = (uint32_t)task->identity.number};
}

bool trace_new_object(struct event *event, const struct trap_frame *call, int handle)
{
    static const uint8_t kinds[] = {
        [OBJECT_SPINLOCK] = ADDRESS_SPINLOCK,   [OBJECT_SLEEPLOCK] = ADDRESS_MUTEX,
        [OBJECT_SEMAPHORE] = ADDRESS_SEMAPHORE, [OBJECT_CONDVAR] = ADDRESS_CONDITION,
        [OBJECT_RWLOCK] = ADDRESS_RWLOCK_WRITE,
    };
    struct {
        uint32_t object, flags;
        char name[OBJECT_NAME_SIZE];
    } message = {.object = (uint32_t)handle, .flags = FLAG_HANDLE};
    if (handle < 0 || call->ebx >= COUNT_OF(kinds) ||
        user_read_string(message.name, call->esi, sizeof message.name) < 0)
        return false;
    report_clean_name(message.name);
    console_write((enum link_type)LINK_NAME, &message, offsetof(typeof(message), name) + strlen(message.name));
    *event = (struct event){.kind = EVENT_INIT,
                            .flags = FLAG_HANDLE,
                            .pc = task_call_site(current_task()),
                            .object = (uint32_t)handle,
                            .other = kinds[call->ebx],
                            .value = call->edi};
    return true;
}

bool trace_catches(enum link_type type, const void *bytes, size_t length)
{
    if (type != (enum link_type)CAUGHT)
        return false;
    length = MIN(length, sizeof frame - frame_length);
    memcpy(frame + frame_length, bytes, length);
    frame_length += length;
    return true;
}

void trace_send_named(enum explore_link_type type, const void *header, size_t size, uintptr_t address)
{
    memcpy(frame, header, size);
    frame_length = size;
    report_stream = (enum link_type)CAUGHT;
    print_variable(current_process(), address, ADDRESS_KINDS);
    report_stream = LINK_REPORT;
    console_write((enum link_type)type, frame, frame_length);
}

void trace_name_address(uintptr_t address)
{
    if (address < current_process()->heap_end)
        return;
    for (size_t probe = 0; probe < 8; probe++) {
        uintptr_t *slot = &named[(address / sizeof(int) + probe) % NAMED_LIMIT];
        if (*slot == 0) {
            *slot = address;
            trace_send_named(LINK_NAME, (uint32_t[]){address, 0}, 2 * sizeof(uint32_t), address);
        }
        if (*slot == address)
            return;
    }
}
