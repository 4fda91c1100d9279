/* The calls on descriptors and mappings. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "abi/file.h"
#include "libc/internal.h"

ssize_t read(int descriptor, void *buffer, size_t length)
{
    return errno_result(system_call_restarting(SYS_READ, descriptor, (uintptr_t)buffer, length));
}

ssize_t write(int descriptor, const void *buffer, size_t length)
{
    return errno_result(system_call_restarting(SYS_WRITE, descriptor, (uintptr_t)buffer, length));
}

ssize_t pread(int descriptor, void *buffer, size_t length, off_t offset)
{
    struct transfer_request request = {(uintptr_t)buffer, length, offset};

    return errno_result(system_call_restarting(SYS_READ_AT, descriptor, (uintptr_t)&request, 0));
}

ssize_t pwrite(int descriptor, const void *buffer, size_t length, off_t offset)
{
    struct transfer_request request = {(uintptr_t)buffer, length, offset};

    return errno_result(system_call_restarting(SYS_WRITE_AT, descriptor, (uintptr_t)&request, 0));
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

int ftruncate(int descriptor, off_t size)
{
    return errno_result(system_call(SYS_FTRUNCATE, descriptor, size, 0));
}

/* A RAM file has nowhere else to go, so all that is left to do is to check the descriptor. */
int fsync(int descriptor)
{
    struct stat status;

    if (fstat(descriptor, &status) < 0)
        return -1;
    return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode) ? 0 : errno_fail(EINVAL);
}
ALIAS(fdatasync, fsync);

int dup(int descriptor)
{
    return fcntl(descriptor, F_DUPFD, 0);
}

int dup3(int descriptor, int copy, int flags)
{
    if (descriptor == copy || (flags & ~O_CLOEXEC))
        return errno_fail(EINVAL);
    return errno_result(system_call(SYS_DUP2, descriptor, copy, flags));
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

/* A shared mapping is the file's own pages, so there is nothing to write back. */
int msync(void *address, size_t length, int flags)
{
    (void)length;
    bool is_valid = (uintptr_t)address % getpagesize() == 0 && !(flags & ~(MS_ASYNC | MS_SYNC | MS_INVALIDATE)) &&
                    !((flags & MS_ASYNC) && (flags & MS_SYNC));
    return is_valid ? 0 : errno_fail(EINVAL);
}
