/* Command-line options as GNU reads them: options may follow operands, which are then moved to the end. */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libc/internal.h"

/* Old programs define these themselves instead of declaring them. */
REPLACEABLE char *optarg;
REPLACEABLE int optind = 1;
REPLACEABLE int opterr = 1;
REPLACEABLE int optopt = '?';

static char *cluster;                    /* the letters that are left of a word such as -abc */
static int operands_start, operands_end; /* the operands that were passed over */

struct request {
    int count;
    char **words;
    const char *letters;
    const struct option *options;
    int *option_index;
    bool allows_one_dash;
};

#define COMPLAIN(request, format, ...)                                                                                 \
    do {                                                                                                               \
        if (opterr && (request)->letters[0] != ':')                                                                    \
            fprintf(stderr, "%s: " format "\n", (request)->words[0], __VA_ARGS__);                                     \
    } while (0)

/* Moves the options that were read since the operands were passed over to before them. */
static void operands_postpone(char **words)
{
    for (; operands_end < optind; operands_start++, operands_end++) {
        char *option = words[operands_end];

        memmove(&words[operands_start + 1], &words[operands_start], (operands_end - operands_start) * sizeof *words);
        words[operands_start] = option;
    }
}

static bool is_operand(const char *word)
{
    return word[0] != '-' || word[1] == '\0';
}

static bool is_short_option(const struct request *request, char letter)
{
    return letter != ':' && strchr(request->letters, letter) != NULL;
}

static int short_option_read(const struct request *request)
{
    char letter = *cluster++;
    const char *entry = strchr(request->letters, letter);

    if (*cluster == '\0')
        optind++;
    if (!is_short_option(request, letter)) {
        COMPLAIN(request, "invalid option -- '%c'", letter);
        optopt = (unsigned char)letter;
        return '?';
    }
    if (entry[1] != ':')
        return letter;

    if (*cluster != '\0') {
        optarg = cluster;
        optind++;
    } else if (entry[2] != ':' && optind < request->count) {
        optarg = request->words[optind++];
    } else if (entry[2] != ':') {
        COMPLAIN(request, "option requires an argument -- '%c'", letter);
        optopt = (unsigned char)letter;
        letter = request->letters[0] == ':' ? ':' : '?';
    }
    cluster = NULL;
    return letter;
}

/* Finds the option with this name, or else the first that it abbreviates. */
static const struct option *long_option_find(const struct option *options, const char *name, bool *is_ambiguous)
{
    size_t length = strcspn(name, "=");
    const struct option *found = NULL;

    for (const struct option *option = options; option->name != NULL; option++) {
        if (strncmp(option->name, name, length) != 0)
            continue;
        if (option->name[length] == '\0') {
            *is_ambiguous = false;
            return option;
        }
        if (found == NULL)
            found = option;
        *is_ambiguous |= option->has_arg != found->has_arg || option->flag != found->flag || option->val != found->val;
    }
    return found;
}

static int long_option_read(const struct request *request, char *word)
{
    int dashes = word[1] == '-' ? 2 : 1;
    bool is_ambiguous = false;
    const struct option *option = long_option_find(request->options, word + dashes, &is_ambiguous);
    char *equals = strchr(word, '=');

    if (option == NULL && dashes == 1 && is_short_option(request, word[1])) {
        cluster = word + 1;
        return short_option_read(request);
    }
    optind++;
    if (option == NULL || is_ambiguous) {
        COMPLAIN(request, "%s '%s'%s", option == NULL ? "unrecognized option" : "option", word,
                 option == NULL ? "" : " is ambiguous");
        optopt = 0;
        return '?';
    }
    if (equals != NULL ? option->has_arg == no_argument
                       : option->has_arg == required_argument && optind == request->count) {
        COMPLAIN(request, "option '%.*s%s' %s an argument", dashes, word, option->name,
                 equals != NULL ? "doesn't allow" : "requires");
        optopt = option->val;
        return equals == NULL && request->letters[0] == ':' ? ':' : '?';
    }

    if (equals != NULL)
        optarg = equals + 1;
    else if (option->has_arg == required_argument)
        optarg = request->words[optind++];
    if (request->option_index != NULL)
        *request->option_index = (int)(option - request->options);
    if (option->flag == NULL)
        return option->val;
    *option->flag = option->val;
    return 0;
}

static int option_read(struct request request)
{
    /* A leading + stops at the first operand, and a leading - returns each operand as the argument of option 1. */
    bool returns_operands = request.letters[0] == '-';
    bool is_ordered = returns_operands || request.letters[0] == '+';
    request.letters += is_ordered;
    is_ordered |= getenv("POSIXLY_CORRECT") != NULL;

    optarg = NULL;
    if (optind == 0) {
        optind = 1;
        cluster = NULL;
    }
    if (cluster != NULL && *cluster != '\0')
        return short_option_read(&request);
    cluster = NULL;
    if (optind > request.count)
        return -1;

    if (operands_start == operands_end || operands_end > optind)
        operands_start = operands_end = optind;
    operands_postpone(request.words);
    while (!is_ordered && optind < request.count && is_operand(request.words[optind]))
        operands_end = ++optind;

    if (optind == request.count || strcmp(request.words[optind], "--") == 0) {
        optind += optind < request.count;
        operands_postpone(request.words);
        optind = operands_end = operands_start;
        return -1;
    }
    char *word = request.words[optind];
    if (is_operand(word)) {
        optarg = returns_operands ? request.words[optind++] : NULL;
        return returns_operands ? 1 : -1;
    }
    if (request.options != NULL &&
        (word[1] == '-' || (request.allows_one_dash && (word[2] != '\0' || !is_short_option(&request, word[1])))))
        return long_option_read(&request, word);
    cluster = word + 1;
    return short_option_read(&request);
}

int getopt_long(int count, char *const words[], const char *letters, const struct option *options, int *option_index)
{
    return option_read((struct request){count, (char **)words, letters, options, option_index, false});
}

int getopt_long_only(int count, char *const words[], const char *letters, const struct option *options,
                     int *option_index)
{
    return option_read((struct request){count, (char **)words, letters, options, option_index, true});
}

int getopt(int count, char *const words[], const char *letters)
{
    return getopt_long(count, words, letters, NULL, NULL);
}
