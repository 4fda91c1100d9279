/* The shell's grammar: words with quotes, redirections, `|` between commands, and `;` or `&` after a pipeline. */
#include "parse.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define BLANKS    " \t"
#define OPERATORS "|&;<>"

struct parser {
    const char *next; /* in the line */
    char *out;        /* where the next word goes */
    const char *error;
};

/* Skips blanks and a comment, and returns the character after them. */
static char parser_peek(struct parser *parser)
{
    parser->next += strspn(parser->next, BLANKS);
    if (*parser->next == '#')
        parser->next += strlen(parser->next);
    return *parser->next;
}

static bool parser_accept(struct parser *parser, const char *symbol)
{
    parser_peek(parser);
    if (strncmp(parser->next, symbol, strlen(symbol)) != 0)
        return false;
    parser->next += strlen(symbol);
    return true;
}

static bool backslash_escapes(char quote, char following)
{
    if (quote == '"')
        return following == '"' || following == '\\';
    return quote == '\0' && following != '\0';
}

/* Returns the next word, or NULL if an operator or the end comes first. */
static char *word_parse(struct parser *parser)
{
    if (strchr(OPERATORS, parser_peek(parser)) != NULL)
        return NULL;
    char *word = parser->out;
    char quote = '\0';
    while (*parser->next != '\0' && (quote != '\0' || strchr(BLANKS OPERATORS, *parser->next) == NULL)) {
        char character = *parser->next++;
        if (character == quote)
            quote = '\0';
        else if (quote == '\0' && (character == '\'' || character == '"'))
            quote = character;
        else if (character == '\\' && backslash_escapes(quote, *parser->next))
            *parser->out++ = *parser->next++;
        else
            *parser->out++ = character;
    }
    *parser->out++ = '\0';
    if (quote != '\0')
        parser->error = "a quote is not closed";
    return word;
}

static bool redirection_parse(struct parser *parser, struct command *command)
{
    static const struct {
        const char *symbol;
        int stream, flags;
    } kinds[] = {
        {"<", STDIN_FILENO, O_RDONLY},
        {">>", STDOUT_FILENO, O_WRONLY | O_CREAT | O_APPEND},
        {">", STDOUT_FILENO, O_WRONLY | O_CREAT | O_TRUNC},
        {"2>>", STDERR_FILENO, O_WRONLY | O_CREAT | O_APPEND},
        {"2>", STDERR_FILENO, O_WRONLY | O_CREAT | O_TRUNC},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (!parser_accept(parser, kinds[i].symbol))
            continue;
        const char *path = word_parse(parser);
        if (path == NULL)
            parser->error = "a file name must follow < or >";
        command->redirections[kinds[i].stream] = (struct redirection){path, kinds[i].flags};
        return true;
    }
    return false;
}

static void command_parse(struct parser *parser, struct command *command)
{
    memset(command, 0, sizeof *command);
    while (parser->error == NULL) {
        if (redirection_parse(parser, command))
            continue;
        char *word = word_parse(parser);
        if (word == NULL)
            break;
        if (command->word_count == WORD_LIMIT)
            parser->error = "too many words in one command";
        else
            command->words[command->word_count++] = word;
    }
    if (parser->error == NULL && command->word_count == 0)
        parser->error = "a command is missing";
}

const char *pipeline_parse(struct pipeline *pipeline, const char **line)
{
    struct parser parser = {.next = *line, .out = pipeline->text};
    pipeline->command_count = 0;
    if (parser_peek(&parser) != '\0') {
        do {
            if (pipeline->command_count == PIPELINE_LIMIT)
                return "too many commands in one pipeline";
            command_parse(&parser, &pipeline->commands[pipeline->command_count++]);
        } while (parser.error == NULL && parser_accept(&parser, "|"));
    }
    pipeline->is_background = !parser_accept(&parser, ";") && parser_accept(&parser, "&");
    *line = parser.next;
    return parser.error;
}
