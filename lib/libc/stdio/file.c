/* Opening, closing, positioning and locking streams. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "libc/stdio/stream.h"

#define NEW_FILE_MODE   0666
#define STANDARD_COUNT  3
#define RANDOM_LETTERS  "XXXXXX"
#define TEMPORARY_TRIES 1000

/* Returns the flags for open(), or -1. */
static int mode_parse(const char *mode)
{
    int flags = 0;

    if (mode[0] == 'w')
        flags = O_WRONLY | O_CREAT | O_TRUNC;
    else if (mode[0] == 'a')
        flags = O_WRONLY | O_CREAT | O_APPEND;
    else if (mode[0] != 'r')
        return errno_fail(EINVAL);
    if (strchr(mode, '+') != NULL)
        flags = (flags & ~O_ACCMODE) | O_RDWR;
    return flags | (strchr(mode, 'x') != NULL ? O_EXCL : 0) | (strchr(mode, 'e') != NULL ? O_CLOEXEC : 0);
}

static void buffer_drop(FILE *stream)
{
    if (stream->owns_buffer)
        free(stream->buffer);
    stream->owns_buffer = false;
    stream->unread = stream->unread_end = stream->unwritten.start = stream->unwritten.end = stream->buffer = NULL;
    stream->pushback_count = 0;
}

static FILE *stream_attach(FILE *stream, int descriptor, int flags)
{
    stream->descriptor = descriptor;
    stream->buffering = BUFFERING_UNDECIDED;
    stream->is_readable = (flags & O_ACCMODE) != O_WRONLY;
    stream->is_writable = (flags & O_ACCMODE) != O_RDONLY;
    stream->is_appending = (flags & O_APPEND) != 0;
    stream->is_at_end = stream->has_error = false;
    if (stream->is_appending && !stream->is_readable)
        system_call(SYS_LSEEK, descriptor, 0, SEEK_END);
    return stream;
}

/* Claims a closed stream other than the standard ones, or adds a new one to the list. */
static FILE *stream_claim(void)
{
    FILE *stream = first_stream;

    for (int position = 0;; position++, stream = stream->next) {
        if (position >= STANDARD_COUNT && !__atomic_exchange_n(&stream->is_open, true, __ATOMIC_ACQUIRE))
            return stream;
        if (stream->next == NULL) {
            FILE *added = calloc(1, sizeof(FILE));
            if (added == NULL)
                return NULL;
            if (!__sync_bool_compare_and_swap(&stream->next, NULL, added))
                free(added);
        }
    }
}

FILE *fdopen(int descriptor, const char *mode)
{
    int flags = mode_parse(mode);

    if (flags < 0)
        return NULL;
    if (system_call(SYS_ISATTY, descriptor, 0, 0) == -EBADF) {
        errno = EBADF;
        return NULL;
    }
    FILE *stream = stream_claim();
    return stream == NULL ? NULL : stream_attach(stream, descriptor, flags);
}

/* As fdopen(), for a descriptor that was opened for the stream alone, or -1 if that failed. */
static FILE *descriptor_adopt(int descriptor, const char *mode)
{
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);

    if (stream == NULL && descriptor >= 0)
        close(descriptor);
    return stream;
}

FILE *fopen(const char *path, const char *mode)
{
    int flags = mode_parse(mode);

    return flags < 0 ? NULL : descriptor_adopt(open(path, flags, NEW_FILE_MODE), mode);
}

int fclose(FILE *stream)
{
    STREAM_HOLD(stream);
    int result = stream_flush(stream);

    if (close(stream->descriptor) != 0)
        result = EOF;
    buffer_drop(stream);
    stream->descriptor = -1;
    stream->is_readable = stream->is_writable = false;
    __atomic_store_n(&stream->is_open, false, __ATOMIC_RELEASE);
    return result;
}

FILE *freopen(const char *path, const char *mode, FILE *stream)
{
    int flags = mode_parse(mode);

    fflush(stream);
    int descriptor = path == NULL || flags < 0 ? stream->descriptor : open(path, flags, NEW_FILE_MODE);
    if (flags < 0 || descriptor < 0) {
        int error = errno;
        fclose(stream);
        errno = error;
        return NULL;
    }

    STREAM_HOLD(stream);
    /* Keep the number, so that a reopened stdout is still descriptor 1 for write() and for children. */
    if (descriptor != stream->descriptor && stream->descriptor >= 0 && dup2(descriptor, stream->descriptor) >= 0) {
        close(descriptor);
        descriptor = stream->descriptor;
    }
    buffer_drop(stream);
    stream->is_open = true;
    return stream_attach(stream, descriptor, flags);
}

int mkstemp(char *pattern)
{
    static unsigned int names_made;
    size_t length = strlen(pattern), letters = strlen(RANDOM_LETTERS);

    if (length < letters || strcmp(pattern + length - letters, RANDOM_LETTERS) != 0)
        return errno_fail(EINVAL);
    for (int tries = 0; tries < TEMPORARY_TRIES; tries++) {
        unsigned int seed = (unsigned int)getpid() << 16 ^ __sync_fetch_and_add(&names_made, 1);
        for (size_t i = length - letters; i < length; i++)
            pattern[i] = (char)('a' + rand_r(&seed) % 26);

        int descriptor = open(pattern, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

FILE *tmpfile(void)
{
    char path[] = P_tmpdir "/tmpf" RANDOM_LETTERS;
    int descriptor = mkstemp(path);

    if (descriptor >= 0)
        unlink(path);
    return descriptor_adopt(descriptor, "w+");
}

int remove(const char *path)
{
    return unlink(path) == 0 ? 0 : errno == EISDIR ? rmdir(path) : -1;
}

int setvbuf(FILE *stream, char *buffer, int buffering, size_t size)
{
    if (buffering != _IOFBF && buffering != _IOLBF && buffering != _IONBF)
        return errno_fail(EINVAL);

    STREAM_HOLD(stream);
    if (stream_flush(stream) != 0)
        return EOF;
    stream->buffering = buffering;
    if (stream_unread_count(stream) > 0)
        return 0; /* input from a pipe would be lost with the buffer */
    buffer_drop(stream);
    if (buffering != _IONBF && buffer != NULL && size > 0) {
        stream->unwritten.start = stream->unwritten.end = stream->buffer = (unsigned char *)buffer;
        stream->capacity = size;
    }
    return 0;
}

void setbuffer(FILE *stream, char *buffer, size_t size)
{
    setvbuf(stream, buffer, buffer != NULL ? _IOFBF : _IONBF, size);
}

void setbuf(FILE *stream, char *buffer)
{
    setbuffer(stream, buffer, BUFSIZ);
}

void setlinebuf(FILE *stream)
{
    setvbuf(stream, NULL, _IOLBF, 0);
}

int fseek(FILE *stream, long offset, int whence)
{
    STREAM_HOLD(stream);
    if (stream_flush(stream) != 0 || lseek(stream->descriptor, offset, whence) < 0)
        return -1;
    stream->pushback_count = 0;
    stream->is_at_end = false;
    return 0;
}
ALIAS(fseeko, fseek);

long ftell(FILE *stream)
{
    STREAM_HOLD(stream);
    long unwritten = stream->unwritten.end - stream->unwritten.start;
    long position = lseek(stream->descriptor, 0, stream->is_appending && unwritten > 0 ? SEEK_END : SEEK_CUR);

    return position < 0 ? -1 : position + unwritten - stream_unread_count(stream);
}
ALIAS(ftello, ftell);

void rewind(FILE *stream)
{
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position)
{
    position->__position = ftell(stream);
    return position->__position < 0 ? -1 : 0;
}

int fsetpos(FILE *stream, const fpos_t *position)
{
    return fseek(stream, position->__position, SEEK_SET);
}

int fileno(FILE *stream)
{
    return stream->descriptor < 0 ? errno_fail(EBADF) : stream->descriptor;
}

int feof(FILE *stream)
{
    return stream->is_at_end;
}

int ferror(FILE *stream)
{
    return stream->has_error;
}

void clearerr(FILE *stream)
{
    STREAM_HOLD(stream);
    stream->is_at_end = stream->has_error = false;
}

void flockfile(FILE *stream)
{
    stream_lock(stream)->program_holds++;
}

int ftrylockfile(FILE *stream)
{
    if (!recursive_lock_try(&stream->lock))
        return EBUSY;
    stream->program_holds++;
    return 0;
}

void funlockfile(FILE *stream)
{
    stream->program_holds--;
    stream_unlock(&stream);
}
