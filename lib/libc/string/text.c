/* The string functions that the kernel has no use for. The others are in lib/base/string.c. */
#include <ctype.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "libc/internal.h"

void *mempcpy(void *target, const void *source, size_t length)
{
    return (char *)memcpy(target, source, length) + length;
}

void *memccpy(void *target, const void *source, int stop, size_t length)
{
    const char *found = memchr(source, stop, length);
    void *end = mempcpy(target, source, found != NULL ? (size_t)(found - (const char *)source) + 1 : length);

    return found != NULL ? end : NULL;
}

void *memrchr(const void *memory, int byte, size_t length)
{
    while (length-- > 0)
        if (((const unsigned char *)memory)[length] == (unsigned char)byte)
            return (char *)memory + length;
    return NULL;
}

void *memmem(const void *memory, size_t length, const void *part, size_t part_length)
{
    for (size_t start = 0; part_length <= length && start <= length - part_length; start++)
        if (memcmp((const char *)memory + start, part, part_length) == 0)
            return (char *)memory + start;
    return NULL;
}

char *stpcpy(char *target, const char *source)
{
    return (char *)mempcpy(target, source, strlen(source) + 1) - 1;
}

char *strcpy(char *target, const char *source)
{
    stpcpy(target, source);
    return target;
}

char *stpncpy(char *target, const char *source, size_t size)
{
    size_t length = strnlen(source, size);

    return memset(mempcpy(target, source, length), 0, size - length);
}

char *strncpy(char *target, const char *source, size_t size)
{
    stpncpy(target, source, size);
    return target;
}

char *strncat(char *target, const char *source, size_t limit)
{
    *(char *)mempcpy(target + strlen(target), source, strnlen(source, limit)) = '\0';
    return target;
}

char *strcat(char *target, const char *source)
{
    return strncat(target, source, SIZE_MAX);
}

char *strndup(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    char *copy = malloc(length + 1);

    if (copy != NULL)
        *(char *)mempcpy(copy, text, length) = '\0';
    return copy;
}

char *strdup(const char *text)
{
    return strndup(text, SIZE_MAX);
}
ALIAS(__strdup, strdup);

int strcoll(const char *left, const char *right)
{
    return strcmp(left, right);
}

size_t strxfrm(char *target, const char *source, size_t size)
{
    size_t length = strlen(source);

    memcpy(target, source, length < size ? length + 1 : size);
    return length;
}

int strncasecmp(const char *left, const char *right, size_t limit)
{
    for (; limit > 0; left++, right++, limit--) {
        int difference = tolower((unsigned char)*left) - tolower((unsigned char)*right);
        if (difference != 0 || *left == '\0')
            return difference;
    }
    return 0;
}

int strcasecmp(const char *left, const char *right)
{
    return strncasecmp(left, right, SIZE_MAX);
}

char *strcasestr(const char *text, const char *part)
{
    for (size_t length = strlen(part); strncasecmp(text, part, length) != 0; text++)
        if (*text == '\0')
            return NULL;
    return (char *)text;
}

char *strchrnul(const char *text, int character)
{
    while (*text != '\0' && *text != (char)character)
        text++;
    return (char *)text;
}

static size_t span_length(const char *text, const char *set, bool are_members)
{
    size_t length = 0;

    while (text[length] != '\0' && (strchr(set, text[length]) != NULL) == are_members)
        length++;
    return length;
}

size_t strspn(const char *text, const char *set)
{
    return span_length(text, set, true);
}

size_t strcspn(const char *text, const char *set)
{
    return span_length(text, set, false);
}

char *strpbrk(const char *text, const char *set)
{
    text += strcspn(text, set);
    return *text != '\0' ? (char *)text : NULL;
}

char *strsep(char **rest, const char *separators)
{
    char *token = *rest;

    if (token != NULL && (*rest = strpbrk(token, separators)) != NULL)
        *(*rest)++ = '\0';
    return token;
}

char *strtok_r(char *text, const char *separators, char **rest)
{
    char *token = text != NULL ? text : *rest;

    token += strspn(token, separators);
    *rest = token + strcspn(token, separators);
    if (**rest != '\0')
        *(*rest)++ = '\0';
    return *token != '\0' ? token : NULL;
}

/* All threads share this state, as on Linux: it is the textbook example of a function that is not thread-safe. */
char *strtok(char *text, const char *separators)
{
    static char *rest = "";

    return strtok_r(text, separators, &rest);
}

int bcmp(const void *left, const void *right, size_t length)
{
    return memcmp(left, right, length);
}

void bcopy(const void *source, void *target, size_t length)
{
    memmove(target, source, length);
}

void bzero(void *target, size_t length)
{
    memset(target, 0, length);
}

char *index(const char *text, int character)
{
    return strchr(text, character);
}

char *rindex(const char *text, int character)
{
    return strrchr(text, character);
}

static void final_slashes_remove(char *path)
{
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/'; length--)
        path[length - 1] = '\0';
}

char *basename(char *path)
{
    if (path == NULL || *path == '\0')
        return ".";
    final_slashes_remove(path);

    char *slash = strrchr(path, '/');
    return slash != NULL && slash[1] != '\0' ? slash + 1 : path;
}
ALIAS(__xpg_basename, basename);

char *dirname(char *path)
{
    char *last = basename(path);

    if (path == NULL || strchr(path, '/') == NULL)
        return ".";
    if (last != path)
        *last = '\0';
    final_slashes_remove(path);
    return path;
}
