/* System V shared memory and semaphores.
 *
 * A segment is a file in /dev/shm, with a name for its id and another for its key. Its id is its inode number. Its
 * first page holds the key, and the rest is what shmat maps.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <unistd.h>

#include "abi/file.h"
#include "libc/file/shared.h"
#include "libc/thread/thread.h"

#define HEADER_SIZE 4096
#define PATH_SIZE   40

_Static_assert(sizeof(struct sembuf) == sizeof(struct set_operation), "the kernel reads a struct sembuf as it is");

/* Guarded by thread_table_lock, which fork takes. */
static struct attachment {
    struct attachment *next;
    void *address;
    size_t size;
} * attachments;

key_t ftok(const char *path, int project)
{
    struct stat status;

    return stat(path, &status) < 0 ? -1 : (key_t)((unsigned)project << 24 | (status.st_ino & 0xFFFFFF));
}

static const char *segment_path(char path[PATH_SIZE], const char *kind, int number)
{
    snprintf(path, PATH_SIZE, SHARED_FOLDER "system-v-%s.%d", kind, number);
    return path;
}

/* A flock on the folder keeps a segment's two names together. It goes with its holder, should that be killed. */
static int folder_lock(void)
{
    int folder = path_open(SHARED_FOLDER, O_RDONLY, 0);
    long result = 0;

    while (folder >= 0 && (result = system_call(SYS_FLOCK, folder, LOCK_EX, 0)) == -EINTR)
        ;
    if (result < 0)
        close(folder);
    return result < 0 ? errno_result(result) : folder;
}

/* Closing is not enough, as another thread may have forked meanwhile. */
static void folder_unlock(int folder)
{
    flock(folder, LOCK_UN);
    close(folder);
}

static int segment_create(const char *key_path, key_t key, size_t size, mode_t mode)
{
    char id_path[PATH_SIZE];
    struct stat status;

    if (size == 0 || size > INT32_MAX - HEADER_SIZE)
        return errno_fail(EINVAL);
    int file = path_open(key_path, O_RDWR | O_CREAT | O_TRUNC, mode);
    if (file < 0)
        return -1;
    bool is_made = errno_result(system_call(SYS_WRITE, file, (uintptr_t)&key, sizeof key)) > 0 &&
                   ftruncate(file, (off_t)(HEADER_SIZE + size)) == 0 && fchmod(file, mode) == 0 &&
                   fstat(file, &status) == 0 && link(key_path, segment_path(id_path, "id", (int)status.st_ino)) == 0;
    close(file);
    if (!is_made || key == IPC_PRIVATE)
        unlink(key_path);
    return is_made ? (int)status.st_ino : -1;
}

int shmget(key_t key, size_t size, int flags)
{
    char path[PATH_SIZE];
    struct stat status;
    int folder = folder_lock(), id = -1;

    if (folder < 0)
        return -1;
    segment_path(path, "key", key);
    if (key == IPC_PRIVATE || stat(path, &status) < 0) {
        if (key == IPC_PRIVATE || (errno == ENOENT && (flags & IPC_CREAT)))
            id = segment_create(path, key, size, flags & ACCESSPERMS);
    } else if ((flags & IPC_CREAT) && (flags & IPC_EXCL)) {
        errno = EEXIST;
    } else {
        id = size > (size_t)status.st_size - HEADER_SIZE ? errno_fail(EINVAL) : (int)status.st_ino;
    }
    folder_unlock(folder);
    return id;
}

/* Returns a descriptor, and fills in what is known about the segment. */
static int segment_open(int id, struct shmid_ds *facts)
{
    char path[PATH_SIZE];
    struct stat status;
    int file = path_open(segment_path(path, "id", id), O_RDWR, 0);

    if (file < 0)
        return errno_fail(errno == ENOENT ? EINVAL : errno);
    fstat(file, &status);
    *facts = (struct shmid_ds){.shm_perm.mode = status.st_mode & ACCESSPERMS,
                               .shm_segsz = (size_t)status.st_size - HEADER_SIZE};
    system_call(SYS_READ, file, (uintptr_t)&facts->shm_perm.__key, sizeof(key_t));
    return file;
}

void *shmat(int id, const void *address, int flags)
{
    struct shmid_ds facts;
    int file = address == NULL ? segment_open(id, &facts) : errno_fail(EINVAL);

    if (file < 0)
        return MAP_FAILED;
    int protection = flags & SHM_RDONLY ? PROT_READ : PROT_READ | PROT_WRITE;
    struct attachment *attachment = malloc(sizeof *attachment);
    void *start =
        attachment == NULL ? MAP_FAILED : mmap(NULL, facts.shm_segsz, protection, MAP_SHARED, file, HEADER_SIZE);
    close(file);
    if (start == MAP_FAILED) {
        free(attachment);
        return MAP_FAILED;
    }
    recursive_lock_acquire(&thread_table_lock);
    *attachment = (struct attachment){attachments, start, facts.shm_segsz};
    attachments = attachment;
    thread_table_release();
    return start;
}

int shmdt(const void *address)
{
    struct attachment **place = &attachments;

    recursive_lock_acquire(&thread_table_lock);
    while (*place != NULL && (*place)->address != address)
        place = &(*place)->next;
    struct attachment *attachment = *place;
    if (attachment != NULL)
        *place = attachment->next;
    thread_table_release();
    if (attachment == NULL)
        return errno_fail(EINVAL);
    munmap(attachment->address, attachment->size);
    free(attachment);
    return 0;
}

int shmctl(int id, int command, struct shmid_ds *result)
{
    char path[PATH_SIZE];
    struct shmid_ds facts;

    if (command != IPC_STAT && command != IPC_RMID)
        return errno_fail(EINVAL);
    if (command == IPC_STAT && result == NULL)
        return errno_fail(EFAULT);
    int folder = folder_lock();
    if (folder < 0)
        return -1;
    int file = segment_open(id, command == IPC_STAT ? result : &facts);
    if (file >= 0 && command == IPC_RMID) {
        unlink(segment_path(path, "id", id));
        if (facts.shm_perm.__key != IPC_PRIVATE)
            unlink(segment_path(path, "key", facts.shm_perm.__key));
    }
    if (file >= 0)
        close(file);
    folder_unlock(folder);
    return file < 0 ? -1 : 0;
}

int semget(key_t key, int size, int flags)
{
    return errno_result(system_call(SYS_SEMGET, key, size, flags));
}

/* As on Linux, SA_RESTART does not restart it. */
int semop(int id, struct sembuf *operations, size_t count)
{
    return errno_result(system_call_cancellable(SYS_SEMOP, id, (uintptr_t)operations, count));
}

/* The fourth argument is a union that the program defines, of an int and some pointers. */
int semctl(int id, int index, int command, ...)
{
    bool has_argument = command == SETVAL || command == GETALL || command == SETALL || command == IPC_STAT;
    va_list arguments;

    va_start(arguments, command);
    struct set_control control = {command, index, has_argument ? va_arg(arguments, uintptr_t) : 0};
    va_end(arguments);
    long result = errno_result(system_call(SYS_SEMCTL, id, (uintptr_t)&control, 0));
    if (result < 0 || command != IPC_STAT)
        return result;
    if (control.argument == 0)
        return errno_fail(EFAULT);
    *(struct semid_ds *)control.argument = (struct semid_ds){.sem_nsems = result};
    return 0;
}
