/* Pipes, with and without a name. */
#include "fs/pipe.h"

#include "fs/file.h"
#include "fs/file_waits.h"
#include "mm/user.h"

void pipe_init(struct pipe *pipe)
{
    sleeplock_init(&pipe->lock, "pipe");
    condvar_init(&pipe->readers.may_go, "bytes in a pipe");
    condvar_init(&pipe->writers.may_go, "room in a pipe");
}

/* Sleeps until the other side has done something. Returns 0, -EINTR, or -EAGAIN if the file must not wait. */
static int pipe_wait(struct file *file, struct pipe_side *side, const struct wait_kind *kind)
{
    if (file->flags & OPEN_NO_WAIT)
        return -EAGAIN;
    task_wait_begin((struct wait){.kind = kind, .object = (uintptr_t)side, .detail = file->node->number});
    int result = condvar_wait_until(&side->may_go, &file->node->pipe.lock, NO_DEADLINE);
    task_wait_end();
    return result;
}

static int pipe_read(struct file *file, struct transfer transfer)
{
    struct pipe *pipe = &file->node->pipe;
    size_t done = 0;
    int error = 0;
    sleeplock_acquire(&pipe->lock);
    while (error == 0 && pipe->count == 0 && pipe->writers.open_count > 0)
        error = pipe_wait(file, &pipe->readers, &pipe_read_wait);

    while (done < transfer.length && pipe->count > 0) {
        size_t part = MIN(MIN(transfer.length - done, pipe->count), PIPE_CAPACITY - pipe->first);
        if ((error = user_write(transfer.buffer + done, pipe->buffer + pipe->first, part)) < 0)
            break;
        pipe->first = (pipe->first + part) % PIPE_CAPACITY;
        pipe->count -= part;
        done += part;
    }
    /* Writers need different amounts of room, so a signal might wake one that cannot go on and miss one that can. */
    condvar_broadcast(&pipe->writers.may_go);
    sleeplock_release(&pipe->lock);
    return transfer_result(done, error);
}

static int pipe_write(struct file *file, struct transfer transfer)
{
    struct pipe *pipe = &file->node->pipe;
    size_t done = 0;
    int error = 0;
    sleeplock_acquire(&pipe->lock);
    while (error == 0 && done < transfer.length) {
        /* A small write waits until all of it fits, so that it never lets go of the lock half way. */
        size_t needed = transfer.length <= PIPE_ATOMIC_SIZE ? transfer.length - done : 1;
        size_t room = PIPE_CAPACITY - pipe->count, end = (pipe->first + pipe->count) % PIPE_CAPACITY;
        size_t part = MIN(MIN(transfer.length - done, room), PIPE_CAPACITY - end);
        if (pipe->readers.open_count == 0) {
            error = -EPIPE;
        } else if (room < needed) {
            error = pipe_wait(file, &pipe->writers, &pipe_write_wait);
        } else if ((error = user_read(pipe->buffer + end, transfer.buffer + done, part)) == 0) {
            pipe->count += part;
            done += part;
            condvar_broadcast(&pipe->readers.may_go);
        }
    }
    sleeplock_release(&pipe->lock);
    if (error == -EPIPE)
        signal_raise(SIGPIPE);
    return transfer_result(done, error);
}

/* Counts a file in (+1) or out (-1). Either can end the other side's wait. */
static void count_file(struct pipe *pipe, const struct file *file, int change)
{
    pipe->readers.open_count += file_can_read(file) ? change : 0;
    pipe->writers.open_count += file_can_write(file) ? change : 0;
    pipe->readers.arrivals += file_can_read(file) && change > 0;
    pipe->writers.arrivals += file_can_write(file) && change > 0;
    condvar_broadcast(&pipe->readers.may_go);
    condvar_broadcast(&pipe->writers.may_go);
    if (pipe->readers.open_count == 0 && pipe->writers.open_count == 0) {
        pages_release(pipe->buffer, PIPE_CAPACITY / PAGE_SIZE);
        pipe->buffer = NULL;
        pipe->first = pipe->count = 0;
    }
}

/* The two sides of a named pipe meet in open. A partner may come and go before we run again, so we wait for an arrival,
 * which stays true, and not for its presence.
 */
static int meet_partner(struct file *file, struct pipe_side *own, const struct pipe_side *other)
{
    uint32_t arrivals = other->arrivals;
    int error = 0;
    while (error == 0 && other->open_count == 0 && other->arrivals == arrivals)
        error = pipe_wait(file, own, &pipe_open_wait);
    return error == -EAGAIN || other->arrivals != arrivals ? 0 : error;
}

static int pipe_open(struct file *file)
{
    struct pipe *pipe = &file->node->pipe;
    int error = 0;
    sleeplock_acquire(&pipe->lock);
    if (!file_can_read(file) && (file->flags & OPEN_NO_WAIT) && pipe->readers.open_count == 0) {
        error = -ENXIO;
    } else if (pipe->buffer == NULL && (pipe->buffer = pages_alloc(PIPE_CAPACITY / PAGE_SIZE)) == NULL) {
        error = -ENOMEM;
    } else {
        count_file(pipe, file, +1);
        error = file_can_read(file) ? meet_partner(file, &pipe->readers, &pipe->writers)
                                    : meet_partner(file, &pipe->writers, &pipe->readers);
        if (error < 0)
            count_file(pipe, file, -1);
    }
    sleeplock_release(&pipe->lock);
    return error;
}

static void pipe_close(struct file *file)
{
    struct pipe *pipe = &file->node->pipe;
    sleeplock_acquire(&pipe->lock);
    count_file(pipe, file, -1);
    sleeplock_release(&pipe->lock);
}

const struct node_kind pipe_kind = {MODE_PIPE, false, pipe_read, pipe_write, pipe_open, pipe_close};

int pipe_create(struct file *ends[2], uint32_t flags)
{
    struct node *node = node_create(&pipe_kind, "a pipe", 0600);
    if (node == NULL)
        return -ENOMEM;
    int result = file_open(&ends[0], node, OPEN_READ | OPEN_NO_WAIT); /* or it would wait for the writer */
    if (result == 0) {
        ends[0]->flags = OPEN_READ | flags;
        if ((result = file_open(&ends[1], node, OPEN_WRITE | flags)) < 0)
            file_release(ends[0]);
    }
    node_release(node);
    return result;
}
