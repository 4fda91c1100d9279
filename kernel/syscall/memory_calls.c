/* The system calls that change a program's address space. All run under its memory_lock. */
#include "syscall/calls.h"

#include "fs/device.h"
#include "fs/regular.h"

enum { PROTECT_WRITE = 2, PROTECT_ALL = 7 };
enum { MAP_SHARED = 0x01, MAP_PRIVATE = 0x02, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20, MAP_STACK = 0x20000 };

static uint32_t access_for(uint32_t protection)
{
    return protection & PROTECT_WRITE ? PAGE_WRITE : protection != 0 ? PAGE_READ : 0;
}

static bool is_page_range(uintptr_t start, size_t length)
{
    return start % PAGE_SIZE == 0 && length > 0 && user_range_is_valid(start, length);
}

static int call_brk(struct process *process, uintptr_t end)
{
    if (end == 0)
        return (int)process->heap_end;
    if (end < process->heap_start || end > USER_END)
        return -ENOMEM;
    uintptr_t old_top = ROUND_UP(process->heap_end, PAGE_SIZE), new_top = ROUND_UP(end, PAGE_SIZE);
    if (new_top < old_top)
        space_unmap(process->space, new_top, old_top - new_top);
    else if (!space_is_unused(process->space, old_top, new_top - old_top) ||
             space_allocate(process->space, old_top, new_top - old_top, PAGE_WRITE) < 0)
        return -ENOMEM;
    process->heap_end = end;
    return (int)end;
}

/* Why the file cannot be mapped in this way, or 0. */
static int mapping_error(const struct map_request *request, const struct file *file)
{
    bool writes_to_it = (request->flags & MAP_SHARED) && (request->protection & PROTECT_WRITE);
    if (!file_can_read(file) || (writes_to_it && !file_can_write(file)))
        return -EACCES;
    if (file->node->kind != &regular_kind && file->node->kind != &zero_kind)
        return -ENODEV;
    return request->offset < 0 || request->length > FILE_SIZE_LIMIT - (uint32_t)request->offset ? -EOVERFLOW : 0;
}

/* The guard is never usable, even for a moment: a page that another thread faulted in there would be lost. */
static int reserve_stack(struct address_space *space, uintptr_t start, size_t length, uint32_t flags)
{
    int result = space_reserve(space, start, PAGE_SIZE, PAGE_GUARD);
    if (result == 0 && (result = space_reserve(space, start + PAGE_SIZE, length - PAGE_SIZE, flags)) < 0)
        space_unmap(space, start, PAGE_SIZE);
    return result;
}

/* `file` is NULL for anonymous memory. */
static int map(struct address_space *space, const struct map_request *request, struct file *file)
{
    bool is_shared = request->flags & MAP_SHARED, is_fixed = request->flags & MAP_FIXED;
    if (request->length == 0 || is_shared == !!(request->flags & MAP_PRIVATE) || (request->protection & ~PROTECT_ALL) ||
        request->offset % (int)PAGE_SIZE != 0 || (is_fixed && !is_page_range(request->address, request->length)))
        return -EINVAL;
    if (request->length > USER_END - USER_START)
        return -ENOMEM;
    int result = file != NULL ? mapping_error(request, file) : 0;
    if (result < 0)
        return result;

    size_t length = ROUND_UP(request->length, PAGE_SIZE);
    if (is_fixed)
        space_unmap(space, request->address, length);
    uintptr_t start = is_fixed ? request->address : space_find_room(space, length);
    if (start == 0)
        return -ENOMEM;

    uint32_t flags = access_for((uint32_t)request->protection) | (is_shared ? PAGE_SHARED : 0);
    if (file != NULL && is_shared && !file_can_write(file))
        flags |= PAGE_SEALED;
    if (file != NULL && file->node->kind == &regular_kind)
        result = regular_map(file->node, (uint32_t)request->offset, space, start, length, flags);
    else if (is_shared) /* these pages must exist before a fork, or each side would get its own */
        result = space_allocate(space, start, length, flags);
    else if (request->flags & MAP_STACK)
        result = reserve_stack(space, start, length, flags);
    else
        result = space_reserve(space, start, length, flags);
    return result < 0 ? result : (int)start;
}

static int call_mmap(struct process *process, uintptr_t pointer)
{
    struct map_request request;
    if (user_read(&request, pointer, sizeof request) < 0)
        return -EFAULT;
    if (request.flags & MAP_ANONYMOUS)
        return map(process->space, &request, NULL);
    struct file *file = descriptor_file(&process->descriptors, request.descriptor);
    if (file == NULL)
        return -EBADF;
    int result = map(process->space, &request, file);
    file_release(file);
    return result;
}

static int change_memory(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    struct process *process = current_process();
    switch (number) {
    case SYS_BRK:
        return call_brk(process, first);
    case SYS_MMAP:
        return call_mmap(process, first);
    case SYS_MUNMAP:
        if (!is_page_range(first, second))
            return -EINVAL;
        space_unmap(process->space, first, ROUND_UP(second, PAGE_SIZE));
        return 0;
    case SYS_MPROTECT:
        if (first % PAGE_SIZE != 0 || (third & ~PROTECT_ALL))
            return -EINVAL;
        if (!user_range_is_valid(first, second))
            return -ENOMEM;
        return space_protect(process->space, first, ROUND_UP(second, PAGE_SIZE), access_for(third));
    default:
        return -ENOSYS;
    }
}

int memory_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    sleeplock_acquire(&current_process()->memory_lock);
    int result = change_memory(number, first, second, third);
    sleeplock_release(&current_process()->memory_lock);
    return result;
}
