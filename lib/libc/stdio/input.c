/* Reading bytes, lines and blocks from a stream. */
#include <stdlib.h>
#include <string.h>

#include "libc/stdio/stream.h"

#define FIRST_LINE_CAPACITY 120

int fgetc(FILE *stream)
{
    STREAM_HOLD(stream);
    return stream_take(stream);
}
ALIAS(getc, fgetc);
ALIAS(getc_unlocked, fgetc);
ALIAS(fgetc_unlocked, fgetc);
ALIAS(_IO_getc, fgetc);

int getchar(void)
{
    return fgetc(stdin);
}
ALIAS(getchar_unlocked, getchar);

int ungetc(int byte, FILE *stream)
{
    STREAM_HOLD(stream);
    if (byte == EOF || stream->pushback_count == PUSHBACK_LIMIT)
        return EOF;
    stream->is_at_end = false;
    return stream->pushback[stream->pushback_count++] = (unsigned char)byte;
}

char *fgets(char *line, int size, FILE *stream)
{
    STREAM_HOLD(stream);
    int length = 0;

    for (int byte = 0; length + 1 < size && byte != '\n' && (byte = stream_take(stream)) != EOF;)
        line[length++] = (char)byte;
    if (length == 0 && size != 1)
        return NULL;
    line[length] = '\0';
    return line;
}

char *gets(char *line)
{
    if (fgets(line, INT32_MAX, stdin) == NULL)
        return NULL;
    *strchrnul(line, '\n') = '\0';
    return line;
}

ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream)
{
    if (line == NULL || capacity == NULL)
        return errno_fail(EINVAL);
    if (*line == NULL)
        *capacity = 0;

    STREAM_HOLD(stream);
    size_t length = 0;
    for (int byte = EOF; byte != (unsigned char)delimiter;) {
        if (length + 2 > *capacity) {
            size_t larger = *capacity < FIRST_LINE_CAPACITY ? FIRST_LINE_CAPACITY : 2 * *capacity;
            char *moved = realloc(*line, larger);
            if (moved == NULL)
                return -1;
            *line = moved;
            *capacity = larger;
        }
        byte = stream_take(stream);
        if (byte == EOF)
            break;
        (*line)[length++] = (char)byte;
    }
    if (length == 0)
        return -1;
    (*line)[length] = '\0';
    return (ssize_t)length;
}
ALIAS(__getdelim, getdelim);

ssize_t getline(char **line, size_t *capacity, FILE *stream)
{
    return getdelim(line, capacity, '\n', stream);
}

size_t fread(void *data, size_t size, size_t count, FILE *stream)
{
    STREAM_HOLD(stream);
    unsigned char *bytes = data;
    size_t wanted = size * count, done = 0;

    while (done < wanted && stream->pushback_count > 0)
        bytes[done++] = (unsigned char)stream_take(stream);
    while (done < wanted && stream_peek(stream) != EOF) {
        size_t available = (size_t)(stream->unread_end - stream->unread);
        size_t part = wanted - done < available ? wanted - done : available;

        memcpy(bytes + done, stream->unread, part);
        stream->unread += part;
        done += part;
    }
    return size == 0 ? 0 : done / size;
}
