/* Looks words up in the command line. */
#include "options.h"

#include "base/string.h"
#include "check/panic.h"
#include "multiboot.h"

static const char *words_end;

void options_init(void)
{
    char *at = boot.command_line;
    for (; *at != '\0'; at++)
        if (*at == ' ')
            *at = '\0';
    words_end = at;
}

const char *option_text(const char *key)
{
    const char *value = NULL;
    size_t length = strlen(key);
    for (const char *word = boot.command_line; word < words_end; word += strlen(word) + 1)
        if (strncmp(word, key, length) == 0 && (word[length] == '=' || word[length] == '\0'))
            value = word + length + (word[length] == '=');
    return value;
}

uint32_t option_number(const char *key, uint32_t fallback, uint32_t least, uint32_t most)
{
    const char *text = option_text(key), *digit = text;
    if (text == NULL)
        return fallback;
    uint64_t value = 0;
    for (; *digit >= '0' && *digit <= '9' && value <= most; digit++)
        value = value * 10 + (uint64_t)(*digit - '0');
    if (digit == text || *digit != '\0' || value < least || value > most)
        refuse("%s must be a number from %u to %u", key, least, most);
    return (uint32_t)value;
}
