/* Reads options such as `--slots 4`, `--slots=4` and `--naive` from a table, which also gives `--help`. */
#pragma once

#include "lesson.h"

#define STATUS_USAGE 2

/* An option takes a number if it has a range, a word if it has choices or a reader, and otherwise nothing. */
struct program_option {
    const char *name, *help;
    int *value; /* holds the default; gets the number, the index of the choice, or 1 */
    int least, most;
    const char *const *choices;       /* ends with NULL */
    bool (*reader)(const char *text); /* returns whether the text is good */
};

SCAFFOLD void option_describe(FILE *stream, const struct program_option *option)
{
    fprintf(stream, "  %-12s %s", option->name, option->help);
    if (option->most > 0)
        fprintf(stream, ": %d to %d", option->least, option->most);
    for (int i = 0; option->choices != NULL && option->choices[i] != NULL; i++)
        fprintf(stream, "%s %s", i == 0 ? ":" : ",", option->choices[i]);
}

SCAFFOLD void options_help(const char *program, const struct program_option *options)
{
    printf("usage: %s [OPTION [VALUE]]...\n", program);
    for (const struct program_option *option = options; option->name != NULL; option++) {
        option_describe(stdout, option);
        if (option->most > 0)
            printf(" (now %d)", *option->value);
        if (option->choices != NULL)
            printf(" (now %s)", option->choices[*option->value]);
        printf("\n");
    }
}

SCAFFOLD bool option_store(const struct program_option *option, const char *text)
{
    if (option->reader != NULL)
        return option->reader(text);
    if (option->choices != NULL) {
        for (*option->value = 0; option->choices[*option->value] != NULL; ++*option->value)
            if (strcmp(option->choices[*option->value], text) == 0)
                return true;
        return false;
    }
    char *end;
    long number = strtol(text, &end, 10);
    *option->value = (int)number;
    return end != text && *end == '\0' && option->most > 0 && number >= option->least && number <= option->most;
}

SCAFFOLD const struct program_option *option_find(const struct program_option *options, const char *word)
{
    size_t length = strcspn(word, "=");
    for (const struct program_option *option = options; option->name != NULL; option++)
        if (strlen(option->name) == length && strncmp(option->name, word, length) == 0)
            return option;
    return NULL;
}

/* Stores the values, or exits with a message. The table ends with an empty entry. */
SCAFFOLD void options_parse(char *argv[], const struct program_option *options)
{
    for (char **word = argv + 1; *word != NULL; word++) {
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0) {
            options_help(argv[0], options);
            exit(EXIT_SUCCESS);
        }
        const struct program_option *option = option_find(options, *word);
        if (option == NULL) {
            fprintf(stderr, "%s: unknown option '%s'; --help lists the options\n", argv[0], *word);
            exit(STATUS_USAGE);
        }
        const char *equals = strchr(*word, '=');
        if (equals == NULL && option->most == 0 && option->choices == NULL && option->reader == NULL) {
            *option->value = 1;
            continue;
        }
        const char *text = equals != NULL ? equals + 1 : *++word;
        if (text != NULL && option_store(option, text))
            continue;
        if (text == NULL)
            fprintf(stderr, "%s: %s needs a value\n", argv[0], option->name);
        else
            fprintf(stderr, "%s: %s cannot be '%s'\n", argv[0], option->name, text);
        option_describe(stderr, option);
        fprintf(stderr, "\n");
        exit(STATUS_USAGE);
    }
}
