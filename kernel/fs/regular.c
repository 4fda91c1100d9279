/* Reads, writes and maps RAM files, each under its node's sleep lock. */
#include "fs/regular.h"

#include "base/macros.h"
#include "base/string.h"
#include "dev/clock.h"
#include "fs/file.h"
#include "mm/user.h"

static int regular_read(struct file *file, struct transfer transfer)
{
    struct contents *contents = &file->node->contents;
    size_t done = 0;
    int error = 0;
    sleeplock_acquire(&file->node->lock);
    while (done < transfer.length && *transfer.offset < contents->size) {
        size_t part = MIN(transfer.length - done, contents->size - *transfer.offset);
        const char *bytes = contents_peek(contents, *transfer.offset, &part);
        if ((error = user_write(transfer.buffer + done, bytes, part)) < 0)
            break;
        done += part;
        *transfer.offset += part;
    }
    sleeplock_release(&file->node->lock);
    return transfer_result(done, error);
}

/* Writes what fits in one page. Returns how much that was, or -errno. */
static int write_part(struct contents *contents, uint32_t offset, uintptr_t buffer, size_t length)
{
    if (offset == FILE_SIZE_LIMIT)
        return -EFBIG;
    size_t part = MIN(MIN(length, FILE_SIZE_LIMIT - offset), PAGE_SIZE - offset % PAGE_SIZE);
    char *page = contents_page(contents, offset / PAGE_SIZE);
    if (page == NULL)
        return -ENOSPC;
    if (user_read(page + offset % PAGE_SIZE, buffer, part) < 0) {
        contents_resize(contents, contents->size); /* nothing may be left behind the end */
        return -EFAULT;
    }
    contents->size = MAX(contents->size, offset + part);
    return (int)part;
}

static int regular_write(struct file *file, struct transfer transfer)
{
    struct node *node = file->node;
    size_t done = 0;
    int part = 0;
    sleeplock_acquire(&node->lock);
    /* Finding the end and writing there happen under one lock. That is what O_APPEND has over lseek and write. */
    if (file->flags & OPEN_APPEND)
        *transfer.offset = node->contents.size;
    while (done < transfer.length &&
           (part = write_part(&node->contents, *transfer.offset, transfer.buffer + done, transfer.length - done)) > 0) {
        done += (size_t)part;
        *transfer.offset += (size_t)part;
    }
    node->modified = clock_wall();
    sleeplock_release(&node->lock);
    return transfer_result(done, part);
}

void regular_resize(struct node *node, uint32_t size)
{
    sleeplock_acquire(&node->lock);
    if (size != node->contents.size)
        contents_resize(&node->contents, size);
    node->modified = clock_wall();
    sleeplock_release(&node->lock);
}

static int regular_open(struct file *file)
{
    if (file->flags & OPEN_TRUNCATE)
        regular_resize(file->node, 0);
    return 0;
}

const struct node_kind regular_kind = {MODE_REGULAR, true, regular_read, regular_write, regular_open, NULL};

static int map_copy(const struct contents *contents, uint32_t offset, struct address_space *space, uintptr_t address,
                    uint32_t flags)
{
    if (offset >= contents->size)
        return space_reserve(space, address, PAGE_SIZE, flags);
    char *copy = pages_alloc(1);
    if (copy == NULL)
        return -ENOMEM;
    size_t length = PAGE_SIZE;
    const char *bytes = contents_peek(contents, offset, &length);
    int result = space_map_page(space, address, memcpy(copy, bytes, length), flags);
    pages_release(copy, 1);
    return result;
}

/* Pages past the end are made too, so that a file may be mapped first and given its size later. */
static int map_shared(struct contents *contents, uint32_t offset, struct address_space *space, uintptr_t address,
                      uint32_t flags)
{
    char *page = contents_page(contents, offset / PAGE_SIZE);
    return page == NULL ? -ENOMEM : space_map_page(space, address, page, flags);
}

int regular_map(struct node *node, uint32_t offset, struct address_space *space, uintptr_t start, size_t length,
                uint32_t flags)
{
    struct contents *contents = &node->contents;
    int result = 0;
    sleeplock_acquire(&node->lock);
    for (size_t done = 0; result == 0 && done < length; done += PAGE_SIZE)
        result = flags & PAGE_SHARED ? map_shared(contents, offset + done, space, start + done, flags)
                                     : map_copy(contents, offset + done, space, start + done, flags);
    if (result < 0) {
        space_unmap(space, start, length);
        contents_resize(contents, contents->size); /* gives back the pages past the end */
    } else if (flags & PAGE_SHARED) {
        contents->mapped_count = MAX(contents->mapped_count, (offset + length) / PAGE_SIZE);
    }
    sleeplock_release(&node->lock);
    return result;
}
