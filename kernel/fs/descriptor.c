/* The descriptor table. */
#include "fs/descriptor.h"

#include "fs/device.h"
#include "fs/record_lock.h"

enum { FIRST_UMASK = 022 };

static bool is_in_range(int descriptor)
{
    return descriptor >= 0 && descriptor < DESCRIPTOR_LIMIT;
}

/* Needs the lock. Returns the file that was there, or NULL. */
static struct file *slot_exchange(struct descriptors *descriptors, int descriptor, struct file *file,
                                  bool closes_on_exec)
{
    struct file *earlier = descriptors->files[descriptor];
    descriptors->files[descriptor] = file;
    descriptors->is_taken[descriptor] = file != NULL;
    descriptors->closes_on_exec[descriptor] = closes_on_exec;
    return earlier;
}

/* POSIX's notorious rule: closing any descriptor of a file drops all of the process's record locks on it. */
static void finish_close(struct descriptors *descriptors, struct file *file)
{
    record_locks_drop(&descriptors->record_owner, file->node);
    file_release(file);
}

void descriptors_init(struct descriptors *descriptors)
{
    *descriptors = (struct descriptors){.lock = SPINLOCK_INIT("descriptors"), .umask = FIRST_UMASK};
}

int descriptors_open_console(struct descriptors *descriptors)
{
    for (int stream = 0; stream < CONSOLE_STREAMS; stream++) {
        struct file *file;
        if (file_open(&file, &console_nodes[stream], stream == 0 ? OPEN_READ : OPEN_WRITE) < 0)
            return -ENOMEM;
        descriptor_fill(descriptors, stream, file, false);
    }
    return 0;
}

void descriptors_copy(struct descriptors *to, struct descriptors *from)
{
    spinlock_acquire(&from->lock);
    for (int i = 0; i < DESCRIPTOR_LIMIT; i++)
        if (from->files[i] != NULL)
            slot_exchange(to, i, file_share(from->files[i]), from->closes_on_exec[i]);
    spinlock_release(&from->lock);
    to->umask = from->umask;
}

/* In these two the caller is the only thread that can change the table, so it may look without the lock. */
void descriptors_close_all(struct descriptors *descriptors)
{
    for (int i = 0; i < DESCRIPTOR_LIMIT; i++)
        if (descriptors->files[i] != NULL)
            descriptor_close(descriptors, i);
}

void descriptors_close_for_exec(struct descriptors *descriptors)
{
    for (int i = 0; i < DESCRIPTOR_LIMIT; i++)
        if (descriptors->closes_on_exec[i])
            descriptor_close(descriptors, i);
}

int descriptor_reserve(struct descriptors *descriptors, int lowest)
{
    int descriptor = lowest;
    spinlock_acquire(&descriptors->lock);
    while (descriptor < DESCRIPTOR_LIMIT && descriptors->is_taken[descriptor])
        descriptor++;
    if (descriptor < DESCRIPTOR_LIMIT)
        descriptors->is_taken[descriptor] = true;
    spinlock_release(&descriptors->lock);
    return descriptor < DESCRIPTOR_LIMIT ? descriptor : -EMFILE;
}

void descriptor_fill(struct descriptors *descriptors, int descriptor, struct file *file, bool closes_on_exec)
{
    spinlock_acquire(&descriptors->lock);
    slot_exchange(descriptors, descriptor, file, closes_on_exec);
    spinlock_release(&descriptors->lock);
}

struct file *descriptor_file(struct descriptors *descriptors, int descriptor)
{
    if (!is_in_range(descriptor))
        return NULL;
    spinlock_acquire(&descriptors->lock);
    struct file *file = descriptors->files[descriptor];
    if (file != NULL)
        file_share(file);
    spinlock_release(&descriptors->lock);
    return file;
}

int descriptor_replace(struct descriptors *descriptors, int descriptor, struct file *file, bool closes_on_exec)
{
    if (!is_in_range(descriptor))
        return -EBADF;
    spinlock_acquire(&descriptors->lock);
    bool is_reserved = descriptors->is_taken[descriptor] && descriptors->files[descriptor] == NULL;
    struct file *earlier =
        is_reserved ? NULL : slot_exchange(descriptors, descriptor, file_share(file), closes_on_exec);
    spinlock_release(&descriptors->lock);
    if (earlier != NULL)
        finish_close(descriptors, earlier);
    return is_reserved ? -EBUSY : descriptor;
}

int descriptor_close(struct descriptors *descriptors, int descriptor)
{
    if (!is_in_range(descriptor))
        return -EBADF;
    spinlock_acquire(&descriptors->lock);
    struct file *file = descriptors->files[descriptor];
    if (file != NULL)
        slot_exchange(descriptors, descriptor, NULL, false);
    spinlock_release(&descriptors->lock);
    if (file == NULL)
        return -EBADF;
    finish_close(descriptors, file);
    return 0;
}

bool descriptor_closes_on_exec(struct descriptors *descriptors, int descriptor)
{
    spinlock_acquire(&descriptors->lock);
    bool closes_on_exec = descriptors->closes_on_exec[descriptor];
    spinlock_release(&descriptors->lock);
    return closes_on_exec;
}

void descriptor_set_close_on_exec(struct descriptors *descriptors, int descriptor, bool closes_on_exec)
{
    spinlock_acquire(&descriptors->lock);
    descriptors->closes_on_exec[descriptor] = closes_on_exec;
    spinlock_release(&descriptors->lock);
}

bool descriptor_is_console(struct descriptors *descriptors, int descriptor)
{
    if (descriptor < 0 || descriptor >= CONSOLE_STREAMS)
        return false;
    spinlock_acquire(&descriptors->lock);
    const struct file *file = descriptors->files[descriptor];
    bool is_console = file != NULL && file->node == &console_nodes[descriptor];
    spinlock_release(&descriptors->lock);
    return is_console;
}

int descriptor_find(struct descriptors *descriptors, bool (*test)(const struct file *, uintptr_t), uintptr_t wanted)
{
    int found = -1;
    spinlock_acquire(&descriptors->lock);
    for (int i = 0; found < 0 && i < DESCRIPTOR_LIMIT; i++)
        if (descriptors->files[i] != NULL && test(descriptors->files[i], wanted))
            found = i;
    spinlock_release(&descriptors->lock);
    return found;
}
