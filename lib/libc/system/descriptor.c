/* The calls on descriptors, files and mappings that are one system call each. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

#include "libc/internal.h"

ssize_t read(int descriptor, void *buffer, size_t length)
{
    return errno_result(system_call_restarting(SYS_READ, descriptor, (uintptr_t)buffer, length));
}

ssize_t write(int descriptor, const void *buffer, size_t length)
{
    return errno_result(system_call_restarting(SYS_WRITE, descriptor, (uintptr_t)buffer, length));
}

int close(int descriptor)
{
    return errno_result(system_call(SYS_CLOSE, descriptor, 0, 0));
}

int isatty(int descriptor)
{
    return errno_result(system_call(SYS_ISATTY, descriptor, 0, 0)) == 1;
}

int open(const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = (flags & O_CREAT) ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return errno_result(system_call_restarting(SYS_OPEN, (uintptr_t)path, flags, mode));
}

int creat(const char *path, mode_t mode)
{
    return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

off_t lseek(int descriptor, off_t offset, int whence)
{
    return errno_result(system_call(SYS_LSEEK, descriptor, offset, whence));
}

int unlink(const char *path)
{
    return errno_result(system_call(SYS_UNLINK, (uintptr_t)path, 0, 0));
}

int dup2(int descriptor, int copy)
{
    return errno_result(system_call(SYS_DUP2, descriptor, copy, 0));
}

int pipe2(int descriptors[2], int flags)
{
    return errno_result(system_call(SYS_PIPE, (uintptr_t)descriptors, flags, 0));
}

int pipe(int descriptors[2])
{
    return pipe2(descriptors, 0);
}

void *mmap(void *address, size_t length, int protection, int flags, int descriptor, off_t offset)
{
    /* Linux ignores MAP_STACK, so a program that passes it does not expect its lowest page to be a guard. */
    struct map_request request = {(uintptr_t)address, length, protection, flags & ~MAP_STACK, descriptor, offset};

    return (void *)errno_result(system_call(SYS_MMAP, (uintptr_t)&request, 0, 0));
}

int munmap(void *address, size_t length)
{
    return errno_result(system_call(SYS_MUNMAP, (uintptr_t)address, length, 0));
}

int mprotect(void *address, size_t length, int protection)
{
    return errno_result(system_call(SYS_MPROTECT, (uintptr_t)address, length, protection));
}
