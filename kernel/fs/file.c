/* Opens and closes files, and checks each use before the node's kind carries it out. */
#include "fs/file.h"

#include "base/macros.h"
#include "fs/flock.h"
#include "mm/heap.h"
#include "mm/user.h"

int file_open(struct file **result, struct node *node, uint32_t flags)
{
    struct file *file = heap_alloc(sizeof *file);
    if (file == NULL)
        return -ENOMEM;
    *file = (struct file){.node = node, .references = 1, .flags = flags};
    int error = node->kind->open != NULL ? node->kind->open(file) : 0;
    if (error < 0) {
        heap_free(file);
        return error;
    }
    file->flags &= OPEN_ACCESS | OPEN_APPEND | OPEN_NO_WAIT;
    node_share(node);
    *result = file;
    return 0;
}

void file_release(struct file *file)
{
    if (--file->references > 0)
        return;
    flock_apply(file, FLOCK_UNLOCK);
    if (file->node->kind->close != NULL)
        file->node->kind->close(file);
    node_release(file->node);
    heap_free(file);
}

static int transfer_run(struct file *file, struct transfer transfer, int (*move)(struct file *, struct transfer))
{
    if (!user_range_is_valid(transfer.buffer, transfer.length))
        return -EFAULT;
    transfer.length = MIN(transfer.length, (size_t)INT32_MAX);
    return transfer.length == 0 ? 0 : move(file, transfer);
}

int file_read(struct file *file, struct transfer transfer)
{
    return file_can_read(file) ? transfer_run(file, transfer, file->node->kind->read) : -EBADF;
}

int file_write(struct file *file, struct transfer transfer)
{
    return file_can_write(file) ? transfer_run(file, transfer, file->node->kind->write) : -EBADF;
}

int file_origin(const struct file *file, enum seek_origin origin)
{
    switch (origin) {
    case SEEK_FROM_START:
        return 0;
    case SEEK_FROM_HERE:
        return (int)file->offset;
    case SEEK_FROM_END:
        return (int)file->node->contents.size;
    default:
        return -EINVAL;
    }
}

int file_seek(struct file *file, int32_t distance, enum seek_origin origin)
{
    if (!file->node->kind->can_seek)
        return -ESPIPE;
    sleeplock_acquire(&file->node->lock);
    int base = file_origin(file, origin);
    int64_t offset = (int64_t)base + distance;
    int result = base < 0 || offset < 0 ? -EINVAL : offset > FILE_SIZE_LIMIT ? -EOVERFLOW : (int)offset;
    if (result >= 0)
        file->offset = (uint32_t)result;
    sleeplock_release(&file->node->lock);
    return result;
}
