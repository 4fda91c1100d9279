/* The end of a program: its exit handlers, its destructors, and its unwritten output. */
#include <stdlib.h>
#include <unistd.h>

#include "libc/stdio/stream.h"

#define HANDLERS_PER_GROUP 32

typedef void handler(void);

extern handler *const __fini_array_start[], *const __fini_array_end[];

/* The first group is static, as POSIX promises room for 32 handlers whatever the state of the heap. */
struct handler_group {
    struct handler_group *older;
    int count;
    handler *handlers[HANDLERS_PER_GROUP];
};

static struct library_lock handlers_lock;
static struct handler_group first_group, *newest_group = &first_group;

int atexit(handler *function)
{
    library_lock_acquire(&handlers_lock);

    struct handler_group *group = newest_group;
    if (group->count == HANDLERS_PER_GROUP && (group = calloc(1, sizeof *group)) != NULL) {
        group->older = newest_group;
        newest_group = group;
    }
    if (group != NULL)
        group->handlers[group->count++] = function;
    library_lock_release(&handlers_lock);
    return group != NULL ? 0 : -1;
}

/* Handlers are taken one at a time, since one may register another or call exit(). */
static handler *handler_take(void)
{
    library_lock_acquire(&handlers_lock);
    if (newest_group->count == 0 && newest_group->older != NULL)
        newest_group = newest_group->older;

    handler *function = newest_group->count > 0 ? newest_group->handlers[--newest_group->count] : NULL;
    library_lock_release(&handlers_lock);
    return function;
}

void exit(int status)
{
    static int destructors_begun;
    int count = __fini_array_end - __fini_array_start;

    for (handler *function; (function = handler_take()) != NULL;)
        function();
    for (int done; (done = __sync_fetch_and_add(&destructors_begun, 1)) < count;)
        __fini_array_start[count - 1 - done]();
    streams_flush_at_exit();
    _exit(status);
}

void _exit(int status)
{
    system_call(SYS_EXIT, status, 0, 0);
    __builtin_trap();
}

void _Exit(int status)
{
    _exit(status);
}
