/* Watches memcpy, strcpy and their kin. Each goes through memory in a few pieces, with a step for each, so that another
 * thread can see a copy half done.
 */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "watch.h"

#define PIECES      4
#define BUFFER_SIZE 64

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t piece_size(size_t size)
{
    return size / (PIECES * sizeof(int)) * sizeof(int) + (size % (PIECES * sizeof(int)) != 0 ? sizeof(int) : 0);
}

static void piece_copy(struct watch_call *call, char *to, const char *from, size_t size)
{
    char buffer[BUFFER_SIZE];

    watch_access(call, EVENT_READ, from, size);
    /* A long piece is really read in the step that writes it. */
    if (size <= sizeof(buffer))
        from = memcpy(buffer, from, size);
    else
        call->second = (uintptr_t)from;
    watch_access(call, EVENT_WRITE, to, size);
    call->second = 0;
    memmove(to, from, size);
}

static void *bytes_copy(struct watch_call *call, void *to, const void *from, size_t size)
{
    bool goes_down = (uintptr_t)to - (uintptr_t)from < size;

    for (size_t done = 0, piece; done < size; done += piece) {
        piece = smaller(piece_size(size), size - done);

        size_t offset = goes_down ? size - done - piece : done;
        piece_copy(call, (char *)to + offset, (const char *)from + offset, piece);
    }
    return to;
}

static void *bytes_fill(struct watch_call *call, void *to, int byte, size_t size)
{
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = smaller(piece_size(size), size - done);
        watch_access(call, EVENT_WRITE, (char *)to + done, piece);
        memset((char *)to + done, byte, piece);
    }
    return to;
}

/* Claims no byte beyond the first difference, where another thread may rightly be at work. */
static int bytes_compare(struct watch_call *call, const char *a, const char *b, size_t limit, bool are_strings)
{
    for (size_t done = 0, piece; done < limit; done += piece) {
        char buffer[BUFFER_SIZE];

        for (piece = 1; piece < smaller(sizeof(buffer), limit - done); piece++)
            if (a[done + piece - 1] != b[done + piece - 1] || (are_strings && a[done + piece - 1] == '\0'))
                break;
        watch_access(call, EVENT_READ, a + done, piece);
        memcpy(buffer, a + done, piece);
        watch_access(call, EVENT_READ, b + done, piece);

        int order = are_strings ? strncmp(buffer, b + done, piece) : memcmp(buffer, b + done, piece);
        if (order != 0 || (are_strings && strnlen(buffer, piece) < piece))
            return order;
    }
    return 0;
}

/* The string may change while we wait for our turn, so only the bytes that were announced are looked at. */
uint32_t watch_string(struct watch_call *call, const char *string, uint32_t limit)
{
    size_t length = 0;

    while (length < limit) {
        size_t piece = smaller(strnlen(string + length, limit - length) + 1, limit - length);

        watch_access(call, EVENT_READ, string + length, piece);

        size_t found = strnlen(string + length, piece);
        length += found;
        if (found < piece)
            break;
    }
    return length;
}

/* Copies at most `limit` characters, and the NUL if it comes within them. Returns how many characters that was. */
static size_t string_copy(struct watch_call *call, char *to, const char *from, size_t limit)
{
    size_t length = watch_string(call, from, limit);

    bytes_copy(call, to, from, smaller(length + 1, limit));
    return length;
}

static char *string_append(struct watch_call *call, char *to, const char *from, size_t limit)
{
    char *end = to + watch_string(call, to, SIZE_MAX);

    if (string_copy(call, end, from, limit) == limit)
        bytes_fill(call, end + limit, '\0', 1);
    return to;
}

static char *string_pad(struct watch_call *call, char *to, const char *from, size_t size)
{
    size_t length = string_copy(call, to, from, size);

    if (length < size)
        bytes_fill(call, to + length + 1, '\0', size - length - 1);
    return to;
}

static void *byte_find(struct watch_call *call, const char *bytes, int byte, size_t size)
{
    const char *found = memchr(bytes, byte, size);

    watch_access(call, EVENT_READ, bytes, found != NULL ? (size_t)(found - bytes) + 1 : size);
    return memchr(bytes, byte, size);
}

static const char *string_read(struct watch_call *call, const char *string)
{
    watch_string(call, string, SIZE_MAX);
    return string;
}

#define WATCHED(type, name, parameters, result)                                                                        \
    type __watched_##name parameters                                                                                   \
    {                                                                                                                  \
        struct watch_call here = WATCH_CALL(), *call = &here;                                                          \
                                                                                                                       \
        return result;                                                                                                 \
    }

/* clang-format off */
WATCHED(void *, memmove, (void *to, const void *from, size_t size), bytes_copy(call, to, from, size))
ALIAS(__watched_memcpy, __watched_memmove);
WATCHED(void *, mempcpy, (void *to, const void *from, size_t size), (char *)bytes_copy(call, to, from, size) + size)
WATCHED(void *, bcopy, (const void *from, void *to, size_t size), bytes_copy(call, to, from, size))
WATCHED(void *, memset, (void *to, int byte, size_t size), bytes_fill(call, to, byte, size))
WATCHED(void *, bzero, (void *to, size_t size), bytes_fill(call, to, 0, size))
WATCHED(int, memcmp, (const void *a, const void *b, size_t size), bytes_compare(call, a, b, size, false))
WATCHED(void *, memchr, (const void *bytes, int byte, size_t size), byte_find(call, bytes, byte, size))

WATCHED(size_t, strlen, (const char *string), watch_string(call, string, SIZE_MAX))
WATCHED(size_t, strnlen, (const char *string, size_t limit), watch_string(call, string, limit))
WATCHED(char *, strcpy, (char *to, const char *from), (string_copy(call, to, from, SIZE_MAX), to))
WATCHED(char *, stpcpy, (char *to, const char *from), to + string_copy(call, to, from, SIZE_MAX))
WATCHED(char *, strncpy, (char *to, const char *from, size_t size), string_pad(call, to, from, size))
WATCHED(char *, strcat, (char *to, const char *from), string_append(call, to, from, SIZE_MAX))
WATCHED(char *, strncat, (char *to, const char *from, size_t limit), string_append(call, to, from, limit))
WATCHED(int, strcmp, (const char *a, const char *b), bytes_compare(call, a, b, SIZE_MAX, true))
WATCHED(int, strncmp, (const char *a, const char *b, size_t limit), bytes_compare(call, a, b, limit, true))

WATCHED(int, strcasecmp, (const char *a, const char *b), strcasecmp(string_read(call, a), string_read(call, b)))
WATCHED(char *, strchr, (const char *string, int byte), strchr(string_read(call, string), byte))
WATCHED(char *, strrchr, (const char *string, int byte), strrchr(string_read(call, string), byte))
WATCHED(char *, strstr, (const char *a, const char *b), strstr(string_read(call, a), string_read(call, b)))
WATCHED(size_t, strspn, (const char *string, const char *set), strspn(string_read(call, string), set))
WATCHED(size_t, strcspn, (const char *string, const char *set), strcspn(string_read(call, string), set))
WATCHED(char *, strdup, (const char *string), strdup(string_read(call, string)))
WATCHED(char *, strndup, (const char *string, size_t limit), strndup(string, watch_string(call, string, limit)))
WATCHED(int, atoi, (const char *string), atoi(string_read(call, string)))
WATCHED(long, atol, (const char *string), atol(string_read(call, string)))
/* clang-format on */
