/* Environment variables, and the locale. As on Linux, changes are locked against each other but not against getenv. */
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "libc/internal.h"

static struct library_lock environment_lock;
static char **allocated_list;

static char **entry_find(const char *name, size_t length)
{
    for (char **entry = environ; entry != NULL && *entry != NULL; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return entry;
    return NULL;
}

static bool name_is_valid(const char *name)
{
    return name != NULL && *name != '\0' && strchr(name, '=') == NULL;
}

char *getenv(const char *name)
{
    size_t length = strlen(name);
    char **entry = entry_find(name, length);

    return entry != NULL ? *entry + length + 1 : NULL;
}

/* Adds room for an entry at the end of the list. */
static char **entry_add(void)
{
    size_t count = 0;

    while (environ != NULL && environ[count] != NULL)
        count++;
    char **list = calloc(count + 2, sizeof *list), **old_list = allocated_list;
    if (list == NULL)
        return NULL;
    for (size_t i = 0; i < count; i++)
        list[i] = environ[i];
    environ = allocated_list = list;
    free(old_list);
    return &list[count];
}

int putenv(char *setting)
{
    const char *equals = strchr(setting, '=');

    if (equals == NULL)
        return unsetenv(setting);
    library_lock_acquire(&environment_lock);
    char **entry = entry_find(setting, (size_t)(equals - setting));
    if (entry == NULL)
        entry = entry_add();
    if (entry != NULL)
        *entry = setting;
    library_lock_release(&environment_lock);
    return entry != NULL ? 0 : -1;
}

/* A value that is replaced is never freed: the program may still hold what getenv() gave it. */
int setenv(const char *name, const char *value, int overwrites)
{
    if (!name_is_valid(name))
        return errno_fail(EINVAL);
    if (!overwrites && getenv(name) != NULL)
        return 0;

    char *setting = malloc(strlen(name) + strlen(value) + sizeof "=");
    if (setting == NULL)
        return -1;
    stpcpy(stpcpy(stpcpy(setting, name), "="), value);
    if (putenv(setting) == 0)
        return 0;
    free(setting);
    return -1;
}

int unsetenv(const char *name)
{
    if (!name_is_valid(name))
        return errno_fail(EINVAL);
    library_lock_acquire(&environment_lock);
    for (char **entry; (entry = entry_find(name, strlen(name))) != NULL;)
        for (; *entry != NULL; entry++)
            entry[0] = entry[1];
    library_lock_release(&environment_lock);
    return 0;
}

int clearenv(void)
{
    environ = NULL;
    return 0;
}

char *setlocale(int category, const char *name)
{
    bool is_known = name == NULL || *name == '\0' || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0;

    return is_known && category >= 0 && category <= LC_ALL ? "C" : NULL;
}
