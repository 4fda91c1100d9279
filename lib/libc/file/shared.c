/* Shared memory objects and named semaphores. Both are files in /dev/shm; a named semaphore is one that holds a sem_t.
 */
#include <fcntl.h>
#include <limits.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libc/file/shared.h"
#include "libc/thread/thread.h"

#define SEMAPHORE_PREFIX "sem."
#define PATH_SIZE        (sizeof SHARED_FOLDER + NAME_MAX)

_Static_assert(sizeof(sem_t) == offsetof(struct named_semaphore_notes, magic), "the notes begin with a sem_t");

/* POSIX has every sem_open of one semaphore give the same address. Guarded by thread_table_lock, which fork takes. */
static struct opened {
    struct opened *next;
    ino_t number;
    sem_t *semaphore;
    unsigned count;
} * opened_list;

/* Returns 0 or an errno. */
static int path_make(char path[PATH_SIZE], const char *prefix, const char *name)
{
    while (*name == '/')
        name++;
    if (strlen(prefix) + strlen(name) > NAME_MAX)
        return ENAMETOOLONG;
    if (*name == '\0' || strchr(name, '/') != NULL)
        return EINVAL;
    stpcpy(stpcpy(stpcpy(path, SHARED_FOLDER), prefix), name);
    return 0;
}

static int name_unlink(const char *prefix, const char *name)
{
    char path[PATH_SIZE];
    int error = path_make(path, prefix, name);

    return error == 0 ? unlink(path) : errno_fail(error == EINVAL ? ENOENT : error);
}

int shm_open(const char *name, int flags, mode_t mode)
{
    char path[PATH_SIZE];
    int error = path_make(path, "", name);

    return error == 0 ? path_open(path, flags, mode) : errno_fail(error);
}

int shm_unlink(const char *name)
{
    return name_unlink("", name);
}

int sem_unlink(const char *name)
{
    return name_unlink(SEMAPHORE_PREFIX, name);
}

/* The file gets its real name only once it holds its value, so that nobody can open a semaphore that is half made. */
static int semaphore_create(const char *path, mode_t mode, unsigned value)
{
    struct named_semaphore_notes first = {.magic = NAMED_SEMAPHORE_MAGIC};
    char draft[PATH_SIZE];

    if (sem_init((sem_t *)first.semaphore, true, value) < 0)
        return -1;
    snprintf(first.name, sizeof first.name, "/%s", path + strlen(SHARED_FOLDER SEMAPHORE_PREFIX));
    snprintf(draft, sizeof draft, "/dev/new-semaphore.%d", gettid());
    int descriptor = path_open(draft, O_RDWR | O_CREAT | O_TRUNC, mode);
    if (descriptor < 0)
        return -1;
    long result = system_call(SYS_WRITE, descriptor, (uintptr_t)&first, sizeof first);
    if (result >= 0)
        result = system_call(SYS_LINK, (uintptr_t)draft, (uintptr_t)path, 0);
    unlink(draft);
    if (result < 0)
        close(descriptor);
    return errno_result(result < 0 ? result : descriptor);
}

static int semaphore_file_open(const char *path, int flags, mode_t mode, unsigned value)
{
    bool is_exclusive = (flags & O_CREAT) && (flags & O_EXCL);

    /* Others may create it after we find it missing, and unlink it after we find it there. */
    for (;;) {
        int descriptor = is_exclusive ? -1 : path_open(path, O_RDWR, 0);
        if (!is_exclusive && (descriptor >= 0 || errno != ENOENT || !(flags & O_CREAT)))
            return descriptor;
        descriptor = semaphore_create(path, mode, value);
        if (descriptor >= 0 || errno != EEXIST || is_exclusive)
            return descriptor;
    }
}

static sem_t *semaphore_map(int descriptor)
{
    struct stat status;

    if (fstat(descriptor, &status) < 0)
        return SEM_FAILED;
    for (struct opened *opened = opened_list; opened != NULL; opened = opened->next) {
        if (opened->number == status.st_ino) {
            opened->count++;
            return opened->semaphore;
        }
    }
    struct opened *opened = malloc(sizeof *opened);
    sem_t *semaphore =
        opened == NULL ? MAP_FAILED : mmap(NULL, sizeof(sem_t), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (semaphore == MAP_FAILED) {
        free(opened);
        return SEM_FAILED;
    }
    *opened = (struct opened){opened_list, status.st_ino, semaphore, 1};
    opened_list = opened;
    return semaphore;
}

sem_t *sem_open(const char *name, int flags, ...)
{
    char path[PATH_SIZE];
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = (flags & O_CREAT) ? va_arg(arguments, mode_t) : 0;
    unsigned value = (flags & O_CREAT) ? va_arg(arguments, unsigned) : 0;
    va_end(arguments);

    int error = path_make(path, SEMAPHORE_PREFIX, name), earlier_errno = errno;
    int descriptor = error == 0 ? semaphore_file_open(path, flags, mode, value) : errno_fail(error);
    if (descriptor < 0)
        return SEM_FAILED;
    errno = earlier_errno;
    recursive_lock_acquire(&thread_table_lock);
    sem_t *semaphore = semaphore_map(descriptor);
    close(descriptor);
    thread_table_release();
    return semaphore;
}

int sem_close(sem_t *semaphore)
{
    struct opened **place = &opened_list;

    recursive_lock_acquire(&thread_table_lock);
    while (*place != NULL && (*place)->semaphore != semaphore)
        place = &(*place)->next;
    struct opened *opened = *place;
    bool is_open = opened != NULL;
    if (is_open && --opened->count == 0) {
        *place = opened->next;
        munmap(semaphore, sizeof *semaphore);
        free(opened);
    }
    thread_table_release();
    return is_open ? 0 : errno_fail(EINVAL);
}
