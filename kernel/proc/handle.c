/* A handle is a slot's index plus a serial number, so that a stale one does not find the slot's next object. */
#include "proc/handle.h"

#include "mm/heap.h"
#include "proc/object.h"

#define SLOTS_SIZE   (HANDLE_LIMIT * sizeof(struct object *))
#define SERIAL_LIMIT (INT32_MAX / HANDLE_LIMIT)

void handles_init(struct handles *handles)
{
    *handles = (struct handles){.lock = SPINLOCK_INIT("handles")};
}

int handles_copy(struct handles *to, struct handles *from)
{
    spinlock_acquire(&from->lock);
    bool has_room = from->slots == NULL || (to->slots = heap_alloc(SLOTS_SIZE)) != NULL;
    for (; has_room && to->slots_used < from->slots_used; to->slots_used++)
        if ((to->slots[to->slots_used] = from->slots[to->slots_used]) != NULL)
            to->slots[to->slots_used]->references++;
    spinlock_release(&from->lock);
    return has_room ? 0 : -ENOMEM;
}

/* Only one thread is left, so this needs no lock. */
void handles_close_all(struct handles *handles)
{
    for (int i = 0; i < handles->slots_used; i++)
        if (handles->slots[i] != NULL)
            object_put(handles->slots[i]);
    heap_free(handles->slots);
    handles_init(handles);
}

int handle_add(struct handles *handles, struct object *object)
{
    static _Atomic uint32_t serial;
    spinlock_acquire(&handles->lock);
    if (handles->slots == NULL)
        handles->slots = heap_alloc(SLOTS_SIZE);
    while (handles->first_free < handles->slots_used && handles->slots[handles->first_free] != NULL)
        handles->first_free++;
    int result = handles->slots == NULL ? -ENOMEM : -EMFILE;
    if (handles->slots != NULL && handles->first_free < HANDLE_LIMIT) {
        result = object->handle = (int)(serial++ % SERIAL_LIMIT + 1) * HANDLE_LIMIT + handles->first_free;
        handles->slots[handles->first_free] = object;
        handles->slots_used = MAX(handles->slots_used, handles->first_free + 1);
    }
    spinlock_release(&handles->lock);
    return result;
}

static struct object *look_up(const struct handles *handles, int handle)
{
    int slot = (int)((unsigned)handle % HANDLE_LIMIT);
    struct object *object = slot < handles->slots_used ? handles->slots[slot] : NULL;
    return object != NULL && object->handle == handle ? object : NULL;
}

struct object *handle_get(struct handles *handles, int handle, enum object_kind kind, bool should_claim)
{
    spinlock_acquire(&handles->lock);
    struct object *object = look_up(handles, handle);
    if (object != NULL && object->kind != kind)
        object = NULL;
    if (object != NULL)
        object->references++;
    if (object != NULL && should_claim)
        object->claims++;
    spinlock_release(&handles->lock);
    return object;
}

int handle_close(struct handles *handles, int handle)
{
    spinlock_acquire(&handles->lock);
    struct object *object = look_up(handles, handle);
    int result = object == NULL ? -EINVAL : object->claims > 0 ? -EBUSY : 0;
    if (result == 0) {
        handles->slots[handle % HANDLE_LIMIT] = NULL;
        handles->first_free = MIN(handles->first_free, handle % HANDLE_LIMIT);
    }
    spinlock_release(&handles->lock);
    if (result == 0)
        object_put(object);
    return result;
}
