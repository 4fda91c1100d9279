/* What a FILE is, and the operations on one whose lock the caller holds. */
#pragma once

#include <stdio.h>

#include "libc/internal.h"

/* As for a pipe or a file on Linux, so that output leaves in the same pieces as there. */
#define STREAM_BUFFER_SIZE 4096
#define PUSHBACK_LIMIT     8

/* A stream takes its mode at its first use: by lines on a terminal, and otherwise by whole buffers. */
#define BUFFERING_UNDECIDED (-1)

/* The buffer holds either output that is not yet written or input that is not yet read, never both. */
struct _IO_FILE {
    /* Streams are reused but never freed, and join the list at its end, so walking the list needs no lock. */
    FILE *next;
    struct recursive_lock lock; /* guards all that follows */
    unsigned int program_holds; /* how many of the lock's holds came from flockfile() */

    struct output_notes unwritten;
    const unsigned char *unread, *unread_end;
    unsigned char pushback[PUSHBACK_LIMIT];
    unsigned int pushback_count;

    unsigned char *buffer;
    size_t capacity;
    int buffering;
    unsigned char single_byte; /* the buffer of an unbuffered stream */

    int descriptor; /* -1 for the text that sscanf() reads */
    bool is_open, is_readable, is_writable, is_appending, owns_buffer, is_at_end, has_error;
};

/* The head of the list. The program may assign to `stdin`, so the library does not rely on that. */
extern FILE *const first_stream;

/* Returns how many bytes were taken. */
size_t stream_write(FILE *stream, const void *data, size_t length);

/* Writes unwritten output, or gives unread input back to the file. Returns 0 or EOF. */
int stream_flush(FILE *stream);

/* Reads into the buffer, which must be empty. Returns false at the end of the input or on an error. */
bool stream_refill(FILE *stream);

/* Returns the next byte without taking it, or EOF. */
static inline int stream_peek(FILE *stream)
{
    if (stream->pushback_count > 0)
        return stream->pushback[stream->pushback_count - 1];
    return stream->unread < stream->unread_end || stream_refill(stream) ? *stream->unread : EOF;
}

static inline int stream_take(FILE *stream)
{
    int byte = stream_peek(stream);

    if (stream->pushback_count > 0)
        stream->pushback_count--;
    else if (byte != EOF)
        stream->unread++;
    return byte;
}

static inline long stream_unread_count(const FILE *stream)
{
    return stream->unread_end - stream->unread + (long)stream->pushback_count;
}

static inline FILE *stream_lock(FILE *stream)
{
    recursive_lock_acquire(&stream->lock);
    return stream;
}

static inline void stream_unlock(FILE *const *stream)
{
    recursive_lock_release(&(*stream)->lock);
}

/* Holds the stream's lock until the end of the enclosing block. */
// NOLINTNEXTLINE(bugprone-macro-parentheses): this is a declaration
#define STREAM_HOLD(stream) __attribute__((cleanup(stream_unlock), unused)) FILE *held_stream = stream_lock(stream)

/* These two take the locks that they need. */
void streams_flush_at_exit(void);
void streams_recover_after_fork(void);
