/* The standard streams, and the buffering between any stream and its descriptor. */
#include "libc/stdio/stream.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE standard_error = {.descriptor = STDERR_FILENO, .buffering = _IONBF, .is_open = true, .is_writable = true};
static FILE standard_output = {.next = &standard_error,
                               .descriptor = STDOUT_FILENO,
                               .buffering = BUFFERING_UNDECIDED,
                               .is_open = true,
                               .is_writable = true};
static FILE standard_input = {.next = &standard_output,
                              .descriptor = STDIN_FILENO,
                              .buffering = BUFFERING_UNDECIDED,
                              .is_open = true,
                              .is_readable = true};

FILE *stdin = &standard_input, *stdout = &standard_output, *stderr = &standard_error;
FILE *const first_stream = &standard_input;

static void buffer_prepare(FILE *stream)
{
    /* Not from the heap, so that printing works when memory has run out or the heap is damaged. */
    static unsigned char output_buffer[STREAM_BUFFER_SIZE];

    if (stream->buffer != NULL)
        return;
    if (stream->buffering == BUFFERING_UNDECIDED)
        stream->buffering = system_call(SYS_ISATTY, stream->descriptor, 0, 0) == 1 ? _IOLBF : _IOFBF;
    if (stream->buffering != _IONBF) {
        stream->buffer = stream == &standard_output ? output_buffer : malloc(STREAM_BUFFER_SIZE);
        stream->capacity = STREAM_BUFFER_SIZE;
        stream->owns_buffer = stream->buffer != NULL && stream->buffer != output_buffer;
    }
    if (stream->buffer == NULL) {
        stream->buffering = _IONBF;
        stream->buffer = &stream->single_byte;
        stream->capacity = 1;
    }
    stream->unwritten.start = stream->unwritten.end = stream->buffer;
}

static size_t descriptor_write(FILE *stream, const unsigned char *data, size_t length)
{
    size_t done = 0;

    while (done < length) {
        ssize_t count = write(stream->descriptor, data + done, length - done);
        if (count <= 0) {
            stream->has_error = true;
            break;
        }
        done += (size_t)count;
    }
    return done;
}

static bool has_unwritten(const FILE *stream)
{
    return stream->unwritten.end != stream->unwritten.start;
}

static bool unwritten_drain(FILE *stream)
{
    size_t length = (size_t)(stream->unwritten.end - stream->unwritten.start);
    size_t done = descriptor_write(stream, stream->unwritten.start, length);

    stream->unwritten.end = stream->unwritten.start;
    return done == length;
}

int stream_flush(FILE *stream)
{
    long unread = stream_unread_count(stream);

    /* A pipe or a terminal cannot take input back, so there it stays in the buffer. */
    if (unread > 0 && system_call(SYS_LSEEK, stream->descriptor, -unread, SEEK_CUR) >= 0) {
        stream->unread = stream->unread_end;
        stream->pushback_count = 0;
    }
    return !has_unwritten(stream) || unwritten_drain(stream) ? 0 : EOF;
}

static size_t buffer_append(FILE *stream, const unsigned char *data, size_t length)
{
    for (size_t done = 0;;) {
        size_t room = stream->capacity - (size_t)(stream->unwritten.end - stream->buffer);
        size_t part = length - done < room ? length - done : room;

        memcpy(stream->unwritten.end, data + done, part);
        stream->unwritten.end += part;
        done += part;
        if (done == length || !unwritten_drain(stream))
            return done;

        size_t whole_buffers = length - done - (length - done) % stream->capacity;
        size_t direct = descriptor_write(stream, data + done, whole_buffers);
        done += direct;
        if (direct < whole_buffers)
            return done;
    }
}

static bool access_refuse(FILE *stream)
{
    stream->has_error = true;
    errno = EBADF;
    return false;
}

size_t stream_write(FILE *stream, const void *data, size_t length)
{
    const unsigned char *bytes = data;

    if (!stream->is_writable)
        return access_refuse(stream);
    if (stream_unread_count(stream) > 0) {
        stream_flush(stream);
        stream->unread = stream->unread_end;
    }
    buffer_prepare(stream);
    if (stream->buffering == _IONBF)
        return descriptor_write(stream, bytes, length);
    if (stream == &standard_output)
        program_notes.unwritten = stream->descriptor == STDOUT_FILENO ? (uintptr_t)&stream->unwritten : 0;

    size_t lines = stream->buffering == _IOLBF ? length : 0;
    while (lines > 0 && bytes[lines - 1] != '\n')
        lines--;
    if (lines > 0 && (buffer_append(stream, bytes, lines) < lines || !unwritten_drain(stream)))
        return 0;
    return lines + buffer_append(stream, bytes + lines, length - lines);
}

/* A prompt with no newline must be on the screen before the program waits for the answer. */
static void prompt_show(void)
{
    STREAM_HOLD(&standard_output);
    if (standard_output.buffering == _IOLBF)
        stream_flush(&standard_output);
}

bool stream_refill(FILE *stream)
{
    if (!stream->is_readable)
        return access_refuse(stream);
    if (stream->is_at_end || stream->descriptor < 0 || stream_flush(stream) != 0)
        return false;
    buffer_prepare(stream);

    if (stream->buffering != _IOFBF && has_unwritten(&standard_output))
        prompt_show();
    ssize_t count = read(stream->descriptor, stream->buffer, stream->capacity);

    stream->is_at_end = count == 0;
    stream->has_error |= count < 0;
    stream->unread = stream->buffer;
    stream->unread_end = stream->buffer + (count > 0 ? count : 0);
    return count > 0;
}

int fflush(FILE *stream)
{
    int result = 0;

    if (stream != NULL) {
        STREAM_HOLD(stream);
        return stream_flush(stream);
    }
    /* The test comes before the lock because a thread that waits for input holds its stream all the while. */
    for (stream = first_stream; stream != NULL; stream = stream->next) {
        if (has_unwritten(stream)) {
            STREAM_HOLD(stream);
            result |= stream_flush(stream);
        }
    }
    return result;
}

void streams_flush_at_exit(void)
{
    for (FILE *stream = first_stream; stream != NULL; stream = stream->next) {
        if (!has_unwritten(stream))
            continue;
        /* Wait for a call that is under way, but not for a thread that may never call funlockfile(). */
        if (stream->program_holds == 0)
            recursive_lock_acquire(&stream->lock);
        stream_flush(stream);
    }
}

void streams_recover_after_fork(void)
{
    for (FILE *stream = first_stream; stream != NULL; stream = stream->next) {
        if (recursive_lock_try(&stream->lock)) {
            recursive_lock_release(&stream->lock);
        } else { /* its holder does not exist in this process */
            stream->lock = (struct recursive_lock){0};
            stream->program_holds = 0;
        }
    }
}
