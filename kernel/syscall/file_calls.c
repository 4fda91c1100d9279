/* The system calls on descriptors, paths and System V semaphores. */
#include "syscall/calls.h"

#include "base/string.h"
#include "fs/device.h"
#include "fs/flock.h"
#include "fs/name.h"
#include "fs/record_lock.h"
#include "fs/regular.h"
#include "fs/semaphore_set.h"
#include "mm/heap.h"

enum { CHANGEABLE_FLAGS = OPEN_APPEND | OPEN_NO_WAIT, UMASK_BITS = 0777 };

static struct descriptors *own_descriptors(void)
{
    return &current_process()->descriptors;
}

static int call_transfer_at(struct file *file, uintptr_t pointer, int (*move)(struct file *, struct transfer))
{
    struct transfer_request request;
    if (user_read(&request, pointer, sizeof request) < 0)
        return -EFAULT;
    if (request.offset < 0)
        return -EINVAL;
    uint32_t offset = (uint32_t)request.offset;
    return file->node->kind->can_seek ? move(file, (struct transfer){request.buffer, request.length, &offset})
                                      : -ESPIPE;
}

static int call_truncate(struct file *file, int32_t size)
{
    if (size < 0 || file->node->kind != &regular_kind || !file_can_write(file))
        return -EINVAL;
    regular_resize(file->node, (uint32_t)size);
    return 0;
}

static int status_write(struct node *node, uintptr_t pointer)
{
    struct file_status status = node_status(node);
    return user_write(pointer, &status, sizeof status);
}

static int call_duplicate(struct file *file, uint32_t lowest, bool closes_on_exec)
{
    int copy = lowest < DESCRIPTOR_LIMIT ? descriptor_reserve(own_descriptors(), (int)lowest) : -EINVAL;
    if (copy >= 0)
        descriptor_fill(own_descriptors(), copy, file_share(file), closes_on_exec);
    return copy;
}

static int call_record_lock(int descriptor, struct file *file, enum control_command command, uintptr_t pointer)
{
    struct lock_owner *owner = &own_descriptors()->record_owner;
    struct record_request record;
    if (user_read(&record, pointer, sizeof record) < 0)
        return -EFAULT;
    if (command == CONTROL_TEST_LOCK) {
        int error = record_lock_test(owner, file, &record);
        return error < 0 ? error : user_write(pointer, &record, sizeof record);
    }
    int result = record_lock_apply(owner, file, &record, command == CONTROL_LOCK);

    /* If another thread closed the descriptor meanwhile, no close may be left to drop the new lock. */
    struct file *now = descriptor_file(own_descriptors(), descriptor);
    if (result == 0 && now != file) {
        record_locks_drop(owner, file->node);
        result = -EBADF;
    }
    if (now != NULL)
        file_release(now);
    return result;
}

static int call_control(int descriptor, struct file *file, enum control_command command, uint32_t argument)
{
    switch (command) {
    case CONTROL_DUPLICATE:
    case CONTROL_DUPLICATE_UNTIL_EXEC:
        return call_duplicate(file, argument, command == CONTROL_DUPLICATE_UNTIL_EXEC);
    case CONTROL_GET_CLOSE_ON_EXEC:
        return descriptor_closes_on_exec(own_descriptors(), descriptor);
    case CONTROL_SET_CLOSE_ON_EXEC:
        descriptor_set_close_on_exec(own_descriptors(), descriptor, argument & 1);
        return 0;
    case CONTROL_GET_FLAGS:
        return (int)file->flags;
    case CONTROL_SET_FLAGS:
        file->flags = (file->flags & OPEN_ACCESS) | (argument & CHANGEABLE_FLAGS);
        return 0;
    case CONTROL_TEST_LOCK:
    case CONTROL_TRY_LOCK:
    case CONTROL_LOCK:
        return call_record_lock(descriptor, file, command, argument);
    default:
        return -EINVAL;
    }
}

static int call_on_file(enum syscall_number number, int descriptor, struct file *file, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_READ:
        return file_read(file, (struct transfer){second, third, &file->offset});
    case SYS_WRITE:
        return file_write(file, (struct transfer){second, third, &file->offset});
    case SYS_READ_AT:
        return call_transfer_at(file, second, file_read);
    case SYS_WRITE_AT:
        return call_transfer_at(file, second, file_write);
    case SYS_LSEEK:
        return file_seek(file, (int32_t)second, third);
    case SYS_ISATTY:
        return device_is_terminal(file->node) ? 1 : -ENOTTY;
    case SYS_FLOCK:
        return flock_apply(file, second);
    case SYS_FTRUNCATE:
        return call_truncate(file, (int32_t)second);
    case SYS_FSTAT:
        return status_write(file->node, second);
    case SYS_FCHMOD:
        file->node->permissions = second & MODE_PERMISSIONS;
        return 0;
    case SYS_CLOSE:
        return descriptor_close(own_descriptors(), descriptor);
    case SYS_DUP2:
        if ((int)second == descriptor)
            return descriptor;
        return descriptor_replace(own_descriptors(), (int)second, file, third & OPEN_CLOSE_ON_EXEC);
    default:
        return call_control(descriptor, file, second, third);
    }
}

static int call_on_descriptor(enum syscall_number number, int descriptor, uint32_t second, uint32_t third)
{
    struct file *file = descriptor_file(own_descriptors(), descriptor);
    if (file == NULL)
        return -EBADF;
    int result = call_on_file(number, descriptor, file, second, third);
    file_release(file);
    return result;
}

/* Three paths mean something else to each process: whatever its descriptors 0, 1 and 2 are. */
static int node_for_open(const char *path, uint32_t flags, uint32_t mode, struct node **node)
{
    static const char *const streams[CONSOLE_STREAMS] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    for (int stream = 0; stream < CONSOLE_STREAMS; stream++) {
        struct file *file = strcmp(path, streams[stream]) == 0 ? descriptor_file(own_descriptors(), stream) : NULL;
        if (file != NULL) {
            *node = node_share(file->node);
            file_release(file);
            return 0;
        }
    }
    if (flags & OPEN_CREATE)
        return name_create(path, &regular_kind, mode & ~own_descriptors()->umask, flags & OPEN_EXCLUSIVE, node);
    return name_find(path, node);
}

static int call_open(const char *path, uint32_t flags, uint32_t mode)
{
    if ((flags & OPEN_ACCESS) == OPEN_ACCESS || ((flags & OPEN_CREATE) && (flags & OPEN_FOLDER)))
        return -EINVAL;
    int descriptor = descriptor_reserve(own_descriptors(), 0);
    if (descriptor < 0)
        return descriptor;
    struct node *node;
    struct file *file = NULL;
    int error = node_for_open(path, flags, mode, &node);
    if (error == 0) {
        error = (flags & OPEN_FOLDER) && node->kind != &folder_kind ? -ENOTDIR : file_open(&file, node, flags);
        node_release(node);
    }
    descriptor_fill(own_descriptors(), descriptor, file, flags & OPEN_CLOSE_ON_EXEC);
    return error < 0 ? error : descriptor;
}

static int call_stat(const char *path, uintptr_t pointer)
{
    struct node *node;
    int result = node_for_open(path, 0, 0, &node);
    if (result == 0) {
        result = status_write(node, pointer);
        node_release(node);
    }
    return result;
}

static int call_make_node(const char *path, uint32_t mode)
{
    uint32_t type = mode & ~(uint32_t)MODE_PERMISSIONS;
    if (type != MODE_FOLDER && type != MODE_PIPE)
        return -EINVAL;
    return name_create(path, type == MODE_PIPE ? &pipe_kind : &folder_kind, mode & ~own_descriptors()->umask, true,
                       NULL);
}

/* `path` has room for a second one behind it. */
static int call_on_name(enum syscall_number number, char *path, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_OPEN:
        return call_open(path, second, third);
    case SYS_STAT:
        return call_stat(path, second);
    case SYS_MAKE_NODE:
        return call_make_node(path, second);
    case SYS_LINK:
    case SYS_RENAME: {
        char *new_path = path + PATH_SIZE_LIMIT;
        int length = user_read_string(new_path, second, PATH_SIZE_LIMIT);
        return length < 0 ? length : (number == SYS_LINK ? name_link : name_move)(path, new_path);
    }
    default:
        return name_remove(path, number == SYS_RMDIR);
    }
}

static int call_on_path(enum syscall_number number, uintptr_t pointer, uint32_t second, uint32_t third)
{
    char *path = heap_alloc(2 * PATH_SIZE_LIMIT); /* too much for a kernel stack */
    int result = path == NULL ? -ENOMEM : user_read_string(path, pointer, PATH_SIZE_LIMIT);
    if (result >= 0)
        result = call_on_name(number, path, second, third);
    heap_free(path);
    return result;
}

static int call_pipe(uintptr_t pointer, uint32_t flags)
{
    if (flags & ~(uint32_t)(OPEN_NO_WAIT | OPEN_CLOSE_ON_EXEC))
        return -EINVAL;
    int numbers[2];
    struct file *ends[2];
    for (int i = 0; i < 2; i++)
        numbers[i] = descriptor_reserve(own_descriptors(), 0);
    int error = numbers[0] < 0 || numbers[1] < 0 ? -EMFILE : user_write(pointer, numbers, sizeof numbers);
    if (error == 0)
        error = pipe_create(ends, flags & OPEN_NO_WAIT);
    for (int i = 0; i < 2; i++)
        if (numbers[i] >= 0)
            descriptor_fill(own_descriptors(), numbers[i], error == 0 ? ends[i] : NULL, flags & OPEN_CLOSE_ON_EXEC);
    return error;
}

int file_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_READ:
    case SYS_WRITE:
    case SYS_READ_AT:
    case SYS_WRITE_AT:
    case SYS_LSEEK:
    case SYS_ISATTY:
    case SYS_FLOCK:
    case SYS_FTRUNCATE:
    case SYS_FSTAT:
    case SYS_FCHMOD:
    case SYS_CLOSE:
    case SYS_DUP2:
    case SYS_FCNTL:
        return call_on_descriptor(number, (int)first, second, third);
    case SYS_OPEN:
    case SYS_STAT:
    case SYS_UNLINK:
    case SYS_RMDIR:
    case SYS_MAKE_NODE:
    case SYS_LINK:
    case SYS_RENAME:
        return call_on_path(number, first, second, third);
    case SYS_PIPE:
        return call_pipe(first, second);
    case SYS_UMASK:
        return (int)exchange(&own_descriptors()->umask, first & UMASK_BITS);
    case SYS_SEMGET:
        return semaphore_set_get((int32_t)first, (int)second, third);
    case SYS_SEMOP:
        return semaphore_set_operate((int)first, second, third);
    case SYS_SEMCTL:
        return semaphore_set_control((int)first, second);
    default:
        return -ENOSYS;
    }
}
