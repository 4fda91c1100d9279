/* The system calls on descriptors. */
#include "syscall/calls.h"

#include "dev/console.h"
#include "dev/input.h"
#include "options.h"

enum { CHUNK_SIZE = 2048, ALL_TERMINALS = 7 };

static const struct wait_kind input_wait = {.scope = WAIT_OUTSIDE, .before = "waits for input"};

static int console_read_call(uintptr_t buffer, size_t length)
{
    char chunk[CHUNK_SIZE];
    task_wait_begin((struct wait){.kind = &input_wait});
    int result = length == 0 ? 0 : input_read(chunk, MIN(length, sizeof chunk));
    task_wait_end();
    return result > 0 && user_write(buffer, chunk, (size_t)result) < 0 ? -EFAULT : result;
}

static int console_write_call(enum link_type stream, uintptr_t buffer, size_t length)
{
    char chunk[CHUNK_SIZE];
    size_t done = 0;
    for (size_t part; done < length && !current_task()->is_doomed; done += part) {
        part = MIN(length - done, sizeof chunk);
        if (user_read(chunk, buffer + done, part) < 0)
            return done > 0 ? (int)done : -EFAULT;
        console_write(stream, chunk, part);
    }
    return (int)done;
}

int file_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    struct descriptors *descriptors = &current_process()->descriptors;
    if (number > SYS_ISATTY)
        return -ENOSYS;
    if (!descriptor_is_console(descriptors, (int)first))
        return -EBADF;
    switch (number) {
    case SYS_READ:
        return first == 0 ? console_read_call(second, third) : -EBADF;
    case SYS_WRITE:
        return first == 0 ? -EBADF : console_write_call(first == 1 ? LINK_STDOUT : LINK_STDERR, second, third);
    case SYS_CLOSE:
        descriptors->is_open[first] = false;
        return 0;
    default:
        return option_number("tty", console_is_linked ? 0 : ALL_TERMINALS, 0, ALL_TERMINALS) >> first & 1 ? 1 : -ENOTTY;
    }
}
