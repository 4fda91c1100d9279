/* Making processes, running programs in them, and waiting for them. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "libc/stdio/stream.h"
#include "libc/stdlib/heap.h"

pid_t fork(void)
{
    thread_fork_prepare();
    library_lock_acquire(&heap_lock);
    long result = system_call(SYS_FORK, 0, 0, 0);
    library_lock_release(&heap_lock);

    if (result == 0) {
        streams_recover_after_fork();
        thread_fork_child();
    } else {
        thread_fork_parent();
    }
    return errno_result(result);
}
ALIAS(vfork, fork);

pid_t waitpid(pid_t pid, int *status, int options)
{
    return errno_result(system_call_restarting(SYS_WAITPID, pid, (uintptr_t)status, options));
}

pid_t wait(int *status)
{
    return waitpid(WAIT_ANY, status, 0);
}

/* A program runs alone, with no command processor. POSIX gives that the status of a shell that exits with 127. */
int system(const char *command)
{
    if (command == NULL)
        return 0;
    fprintf(stderr, "system: `%s` was not run: Latchkey has no /bin/sh\n", command);
    return 127 << 8;
}

/* The kernel finds a program by the last part of its path, so the forms that search PATH have nothing to add. */
int execve(const char *path, char *const words[], char *const environment[])
{
    return errno_result(system_call(SYS_EXEC, (uintptr_t)path, (uintptr_t)words, (uintptr_t)environment));
}
ALIAS(execvpe, execve);

int execv(const char *path, char *const words[])
{
    return execve(path, words, environ);
}
ALIAS(execvp, execv);

static int exec_from_list(const char *path, const char *first, va_list rest, bool has_environment)
{
    size_t count = 0;
    va_list counted;

    va_copy(counted, rest);
    for (const char *word = first; word != NULL; word = va_arg(counted, char *))
        count++;
    va_end(counted);

    char *words[count + 1];
    words[0] = (char *)first;
    for (size_t i = 1; i <= count; i++)
        words[i] = va_arg(rest, char *);
    return execve(path, words, has_environment ? va_arg(rest, char **) : environ);
}

int execl(const char *path, const char *first, ...)
{
    return WITH_ARGUMENTS(first, exec_from_list(path, first, arguments, false));
}
ALIAS(execlp, execl);

int execle(const char *path, const char *first, ...)
{
    return WITH_ARGUMENTS(first, exec_from_list(path, first, arguments, true));
}
