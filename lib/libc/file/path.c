/* The calls on names, and what is known about a file. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "abi/file.h"
#include "libc/internal.h"

#define BLOCK_SIZE  4096
#define SECTOR_SIZE 512 /* the unit of st_blocks */

static int status_ask(enum syscall_number number, uintptr_t subject, struct stat *result)
{
    struct file_status status = {0};

    if (errno_result(system_call(number, subject, (uintptr_t)&status, 0)) < 0)
        return -1;
    if (result == NULL)
        return errno_fail(EFAULT);
    struct timespec modified = {(time_t)(status.modified / NANOSECONDS_PER_SECOND),
                                (long)(status.modified % NANOSECONDS_PER_SECOND)};
    *result = (struct stat){.st_dev = 1,
                            .st_ino = status.number,
                            .st_mode = status.mode,
                            .st_nlink = status.name_count,
                            .st_uid = getuid(),
                            .st_gid = getgid(),
                            .st_size = (off_t)status.size,
                            .st_blksize = BLOCK_SIZE,
                            .st_blocks = (blkcnt_t)((status.size + SECTOR_SIZE - 1) / SECTOR_SIZE),
                            .st_atim = modified,
                            .st_mtim = modified,
                            .st_ctim = modified};
    return 0;
}

int fstat(int descriptor, struct stat *result)
{
    return status_ask(SYS_FSTAT, descriptor, result);
}

int stat(const char *path, struct stat *result)
{
    return status_ask(SYS_STAT, (uintptr_t)path, result);
}
ALIAS(lstat, stat);

/* There are no users to keep apart, so whatever exists can be read and written. */
int access(const char *path, int wanted)
{
    struct stat status;

    if (wanted & ~(R_OK | W_OK | X_OK))
        return errno_fail(EINVAL);
    if (stat(path, &status) < 0)
        return -1;
    return (wanted & X_OK) && !(status.st_mode & (S_IXUSR | S_IXGRP | S_IXOTH)) ? errno_fail(EACCES) : 0;
}

int unlink(const char *path)
{
    return errno_result(system_call(SYS_UNLINK, (uintptr_t)path, 0, 0));
}

int link(const char *path, const char *new_path)
{
    return errno_result(system_call(SYS_LINK, (uintptr_t)path, (uintptr_t)new_path, 0));
}

int rename(const char *path, const char *new_path)
{
    return errno_result(system_call(SYS_RENAME, (uintptr_t)path, (uintptr_t)new_path, 0));
}

int mkdir(const char *path, mode_t mode)
{
    return errno_result(system_call(SYS_MAKE_NODE, (uintptr_t)path, MODE_FOLDER | (mode & MODE_PERMISSIONS), 0));
}

int mkfifo(const char *path, mode_t mode)
{
    return errno_result(system_call(SYS_MAKE_NODE, (uintptr_t)path, MODE_PIPE | (mode & MODE_PERMISSIONS), 0));
}

int rmdir(const char *path)
{
    return errno_result(system_call(SYS_RMDIR, (uintptr_t)path, 0, 0));
}

mode_t umask(mode_t mask)
{
    return (mode_t)system_call(SYS_UMASK, mask, 0, 0);
}

int fchmod(int descriptor, mode_t mode)
{
    return errno_result(system_call(SYS_FCHMOD, descriptor, mode, 0));
}

/* Opens the path just for one call that takes a descriptor. */
static int with_descriptor(const char *path, int access_mode, enum syscall_number number, uintptr_t argument)
{
    long descriptor = system_call(SYS_OPEN, (uintptr_t)path, access_mode | O_NONBLOCK | O_CLOEXEC, 0);

    if (descriptor < 0)
        return errno_result(descriptor);
    long result = system_call(number, descriptor, argument, 0);
    close(descriptor);
    return errno_result(result);
}

int chmod(const char *path, mode_t mode)
{
    return with_descriptor(path, O_RDONLY, SYS_FCHMOD, mode);
}

int truncate(const char *path, off_t size)
{
    return with_descriptor(path, O_WRONLY, SYS_FTRUNCATE, size);
}

char *getcwd(char *buffer, size_t size)
{
    if (buffer != NULL && size == 0)
        errno = EINVAL;
    else if (size != 0 && size < sizeof WORKING_FOLDER)
        errno = ERANGE;
    else if (buffer != NULL || (buffer = malloc(size != 0 ? size : sizeof WORKING_FOLDER)) != NULL)
        return memcpy(buffer, WORKING_FOLDER, sizeof WORKING_FOLDER);
    return NULL;
}

long fpathconf(int descriptor, int question)
{
    static const long answers[] = {[_PC_NAME_MAX] = NAME_MAX, [_PC_PATH_MAX] = PATH_MAX, [_PC_PIPE_BUF] = PIPE_BUF};

    (void)descriptor;
    return question >= _PC_NAME_MAX && question <= _PC_PIPE_BUF ? answers[question] : errno_fail(EINVAL);
}

long pathconf(const char *path, int question)
{
    return access(path, F_OK) < 0 ? -1 : fpathconf(-1, question);
}
