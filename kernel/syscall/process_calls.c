/* The system calls about processes. */
#include "syscall/calls.h"

#include "base/string.h"
#include "mm/heap.h"
#include "proc/job.h"

enum { PATH_SIZE = 256 };

/* Copies the strings of a program's argv or envp to `buffer`, which has `room` bytes. Returns 0 or -errno. */
static int strings_read(struct strings *strings, uintptr_t vector, char *buffer, size_t room)
{
    *strings = (struct strings){buffer, 0};
    for (uintptr_t string; vector != 0; vector += sizeof string) {
        if (user_read(&string, vector, sizeof string) < 0)
            return -EFAULT;
        if (string == 0)
            break;
        int length = user_read_string(buffer + strings->size, string, room - strings->size);
        if (length < 0)
            return length == -ENAMETOOLONG ? -E2BIG : length;
        strings->size += (size_t)length + 1;
    }
    return 0;
}

static int call_exec(uintptr_t path_pointer, uintptr_t argv, uintptr_t envp)
{
    char path[PATH_SIZE];
    int result = user_read_string(path, path_pointer, sizeof path);
    if (result < 0)
        return result;
    const char *slash = strrchr(path, '/');
    const struct module *program = module_find(MODULE_PROGRAM, slash != NULL ? slash + 1 : path);
    if (program == NULL)
        return -ENOENT;

    char *buffer = heap_alloc(ARGUMENTS_LIMIT);
    struct strings arguments, environment;
    result = buffer == NULL ? -ENOMEM : strings_read(&arguments, argv, buffer, ARGUMENTS_LIMIT);
    if (result == 0)
        result = strings_read(&environment, envp, buffer + arguments.size, ARGUMENTS_LIMIT - arguments.size);
    if (result == 0)
        result = process_exec(program, arguments, environment);
    heap_free(buffer);
    return result;
}

static int call_waitpid(int pid, uintptr_t ending_pointer, int options)
{
    if (options & ~(WAIT_NO_HANG | WAIT_STOPPED | WAIT_CONTINUED))
        return -EINVAL;
    int ending = 0, result = process_wait(pid, &ending, options);
    if (result > 0 && ending_pointer != 0 && user_write(ending_pointer, &ending, sizeof ending) < 0)
        return -EFAULT;
    return result;
}

static int call_introduce(uintptr_t pointer)
{
    struct process *process = current_process();
    struct program_notes notes;
    if (user_read(&notes, pointer, sizeof notes) < 0)
        return -EFAULT;
    process->notes = pointer;
    process->library_start = notes.library_start;
    process->library_end = notes.library_end;
    return 0;
}

int process_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_EXIT:
        process_exit(ENDED_BY_EXIT((int)first));
    case SYS_FORK:
        return process_fork();
    case SYS_EXEC:
        return call_exec(first, second, third);
    case SYS_WAITPID:
        return call_waitpid((int)first, second, (int)third);
    case SYS_GETPID:
        return current_process()->pid;
    case SYS_GETPPID:
        return current_process()->parent_pid;
    case SYS_INTRODUCE:
        return call_introduce(first);
    case SYS_SET_JOB:
        return job_assign((int)first, (int)second, (int)third);
    default:
        return -ENOSYS;
    }
}
