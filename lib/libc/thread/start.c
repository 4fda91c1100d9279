/* What happens before main: the first thread is set up, the kernel is told about the program, constructors run. */
#include <stdlib.h>
#include <string.h>

#include "abi/layout.h"
#include "thread.h"

/* The first thread's __thread variables lie on its stack, unless they are larger than this. */
#define LARGEST_BLOCK_ON_STACK (64u << 10)

typedef void constructor(int argc, char **argv, char **envp);

extern constructor *const __init_array_start[], *const __init_array_end[];
extern const char __library_start[], __library_end[];

int main(int argc, char **argv, char **envp);
_Noreturn void program_start(uintptr_t *stack);

REPLACEABLE char **environ;
char *program_invocation_name = "", *program_invocation_short_name = "";
struct program_notes program_notes = {
    .library_start = (uintptr_t)__library_start,
    .library_end = (uintptr_t)__library_end,
};

static uintptr_t large_block_top(size_t size)
{
    uintptr_t mapping = stack_map(PAGE_SIZE + size);

    if (mapping == 0)
        system_call(SYS_EXIT, EXIT_FAILURE, 0, 0);
    return mapping + PAGE_SIZE + size;
}

static void first_thread_init(struct thread *self)
{
    long scheduling = system_call(SYS_GET_SCHEDULING, 0, 0, 0);

    self->notes.tid = system_call(SYS_SET_TLS, (uintptr_t)self, 0, 0);
    if (!result_is_error(scheduling)) {
        self->policy = scheduling >> 8;
        self->priority = scheduling & 0xFF;
    }
    self->stack_base = USER_END - MAIN_STACK_SIZE;
    self->stack_size = MAIN_STACK_SIZE;
    memcpy(self->name, program_invocation_short_name, strnlen(program_invocation_short_name, THREAD_NAME_SIZE - 1));
    thread_table_add(self);
}

void program_start(uintptr_t *stack)
{
    int argc = (int)stack[0];
    char **argv = (char **)&stack[1];

    environ = &argv[argc + 1];
    if (argc > 0) {
        char *slash = strrchr(argv[0], '/');
        program_invocation_name = argv[0];
        program_invocation_short_name = slash != NULL ? slash + 1 : argv[0];
    }
    system_call(SYS_INTRODUCE, (uintptr_t)&program_notes, 0, 0);

    size_t size = thread_block_size();
    uintptr_t top = size <= LARGEST_BLOCK_ON_STACK ? (uintptr_t)__builtin_alloca(size) + size : large_block_top(size);
    first_thread_init(thread_block_init(top));

    for (constructor *const *next = __init_array_start; next < __init_array_end; next++)
        (*next)(argc, argv, environ);
    exit(main(argc, argv, environ));
}
