/* File locks, and the rest of fcntl. */
#include <stdarg.h>
#include <sys/file.h>
#include <unistd.h>

#include "abi/file.h"
#include "libc/internal.h"

_Static_assert(sizeof(struct flock) == sizeof(struct record_request), "the kernel reads a struct flock as it is");

int fcntl(int descriptor, int command, ...)
{
    va_list arguments;

    va_start(arguments, command);
    uintptr_t argument = command == F_GETFD || command == F_GETFL ? 0 : va_arg(arguments, uintptr_t);
    va_end(arguments);
    if (command == F_SETLKW)
        return errno_result(system_call_restarting(SYS_FCNTL, descriptor, command, argument));
    return errno_result(system_call(SYS_FCNTL, descriptor, command, argument));
}

int flock(int descriptor, int operation)
{
    if (operation & (LOCK_NB | LOCK_UN))
        return errno_result(system_call(SYS_FLOCK, descriptor, operation, 0));
    return errno_result(system_call_restarting(SYS_FLOCK, descriptor, operation, 0));
}

/* lockf is a short way to ask for an exclusive record lock that starts at the file's offset. */
int lockf(int descriptor, int command, off_t length)
{
    struct flock record = {.l_type = F_WRLCK, .l_whence = SEEK_CUR, .l_len = length};

    switch (command) {
    case F_LOCK:
        return fcntl(descriptor, F_SETLKW, &record);
    case F_TLOCK:
        return fcntl(descriptor, F_SETLK, &record);
    case F_ULOCK:
        record.l_type = F_UNLCK;
        return fcntl(descriptor, F_SETLK, &record);
    case F_TEST:
        /* As on Linux, it sees the exclusive locks only: the kind that lockf takes. */
        record.l_type = F_RDLCK;
        if (fcntl(descriptor, F_GETLK, &record) < 0)
            return -1;
        return record.l_type == F_UNLCK ? 0 : errno_fail(EACCES);
    default:
        return errno_fail(EINVAL);
    }
}
