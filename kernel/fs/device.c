/* Reads and writes the devices. */
#include "fs/device.h"

#include "base/string.h"
#include "dev/console.h"
#include "dev/input.h"
#include "mm/user.h"
#include "options.h"
#include "proc/process.h"

enum { CHUNK_SIZE = 2048, ALL_TERMINALS = 7 };

struct node console_nodes[CONSOLE_STREAMS];

static const struct wait_kind input_wait = {.scope = WAIT_OUTSIDE, .before = "waits for input"};

/* A task is doomed a moment before it is interrupted, and in between the program would still see a short count. */
static bool caller_is_leaving(void)
{
    return current_task()->is_doomed && current_thread()->is_interrupted;
}

static int stream_read(struct file *file, struct transfer transfer)
{
    if (file->node != &console_nodes[0])
        return -EBADF;
    char chunk[CHUNK_SIZE];
    task_wait_begin((struct wait){.kind = &input_wait});
    int result = input_read(chunk, MIN(transfer.length, sizeof chunk));
    task_wait_end();
    return result > 0 && user_write(transfer.buffer, chunk, (size_t)result) < 0 ? -EFAULT : result;
}

static int stream_write(struct file *file, struct transfer transfer)
{
    if (file->node == &console_nodes[0])
        return -EBADF;
    char chunk[CHUNK_SIZE];
    size_t done = 0;
    for (size_t part; done < transfer.length && !caller_is_leaving(); done += part) {
        part = MIN(transfer.length - done, sizeof chunk);
        if (user_read(chunk, transfer.buffer + done, part) < 0)
            return transfer_result(done, -EFAULT);
        console_write(file->node == &console_nodes[1] ? LINK_STDOUT : LINK_STDERR, chunk, part);
    }
    return (int)done;
}

/* A stream that the host has redirected looks like a pipe. */
static const struct node_kind terminal_kind = {MODE_DEVICE, false, stream_read, stream_write, NULL, NULL},
                              redirected_kind = {MODE_PIPE, false, stream_read, stream_write, NULL, NULL};

void device_init_console(void)
{
    static const char *const labels[] = {"standard input", "standard output", "standard error"};
    uint32_t terminals = option_number("tty", console_is_linked ? 0 : ALL_TERMINALS, 0, ALL_TERMINALS);
    for (int i = 0; i < CONSOLE_STREAMS; i++)
        node_init(&console_nodes[i], terminals >> i & 1 ? &terminal_kind : &redirected_kind, labels[i], 0600);
}

bool device_is_terminal(const struct node *node)
{
    return node->kind == &terminal_kind;
}

static struct spinlock random_lock = SPINLOCK_INIT("random bytes");
static uint64_t random_state;

void device_seed_random(uint64_t seed)
{
    spinlock_acquire(&random_lock);
    random_state = seed;
    spinlock_release(&random_lock);
}

/* The high bytes of a linear congruential generator with Knuth's constants: good for seeds, useless for secrets. */
static void random_fill(char *bytes, size_t length)
{
    spinlock_acquire(&random_lock);
    for (size_t i = 0; i < length; i++) {
        random_state = random_state * 6364136223846793005u + 1442695040888963407u;
        bytes[i] = (char)(random_state >> 56);
    }
    spinlock_release(&random_lock);
}

static int endless_read(struct file *file, struct transfer transfer)
{
    char chunk[CHUNK_SIZE];
    size_t done = 0;
    for (size_t part; done < transfer.length && !caller_is_leaving(); done += part) {
        part = MIN(transfer.length - done, sizeof chunk);
        if (file->node->kind == &random_kind)
            random_fill(chunk, part);
        else
            memset(chunk, 0, part);
        if (user_write(transfer.buffer + done, chunk, part) < 0)
            return transfer_result(done, -EFAULT);
    }
    return (int)done;
}

static int empty_read(struct file *file, struct transfer transfer)
{
    (void)file, (void)transfer;
    return 0;
}

static int discard_write(struct file *file, struct transfer transfer)
{
    (void)file;
    return (int)transfer.length;
}

const struct node_kind null_kind = {MODE_DEVICE, true, empty_read, discard_write, NULL, NULL},
                       zero_kind = {MODE_DEVICE, true, endless_read, discard_write, NULL, NULL},
                       random_kind = {MODE_DEVICE, true, endless_read, discard_write, NULL, NULL};
