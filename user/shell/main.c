/* The shell: runs its arguments as commands, then the lines of its input, and exits at the end of that. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "builtin.h"
#include "job.h"
#include "parse.h"

#define PROMPT "latchkey> "

/* Two bytes more than a line may have: one for a carriage return, and one to see that a line is too long. */
#define LINE_KEPT (LINE_LIMIT + 2)

/* Reads a byte at a time, because what follows the line belongs to the program that the line starts.
 * Returns how many bytes it kept, or -1 at the end of the input. */
static int line_read(char line[LINE_KEPT + 1])
{
    int length = 0;
    for (;;) {
        char character;
        ssize_t count = read(STDIN_FILENO, &character, 1);
        if (count < 0 && errno == EINTR) {
            length = 0;
            break;
        }
        if (count <= 0 && length == 0)
            return -1;
        if (count <= 0 || character == '\n')
            break;
        if (length < LINE_KEPT)
            line[length++] = character;
    }
    if (length > 0 && line[length - 1] == '\r')
        length--;
    line[length] = '\0';
    return length;
}

static void line_run(const char *line, size_t length)
{
    static struct pipeline pipeline;
    if (length > LINE_LIMIT) {
        fprintf(stderr, "shell: the line is longer than %d bytes, and was not run\n", LINE_LIMIT);
        return;
    }
    const char *error = strlen(line) < length ? "the line holds a zero byte" : NULL;
    /* Check the whole line first, so that a mistake in it runs none of it. */
    for (const char *rest = line; *rest != '\0' && error == NULL;)
        error = pipeline_parse(&pipeline, &rest);
    if (error != NULL) {
        fprintf(stderr, "shell: %s\n", error);
        return;
    }
    while (*line != '\0') {
        pipeline_parse(&pipeline, &line);
        if (pipeline.command_count > 0 && !builtin_run(&pipeline))
            job_run(&pipeline);
    }
}

int main(int argc, char *argv[])
{
    /* Nothing may wait in a buffer while a program or the kernel writes to the same screen. */
    setvbuf(stdout, NULL, _IONBF, 0);
    for (int i = 1; i < argc; i++) {
        printf(PROMPT "%s\n", argv[i]);
        line_run(argv[i], strlen(argv[i]));
    }

    bool is_terminal = isatty(STDIN_FILENO);
    if (is_terminal)
        printf("Type `help` for the commands, and `exit` to power off.\n");
    for (;;) {
        char line[LINE_KEPT + 1];
        jobs_collect();
        printf(PROMPT);
        int length = line_read(line);
        if (length < 0)
            break;
        if (!is_terminal)
            printf("%s\n", line);
        line_run(line, (size_t)length);
    }
    printf("\n");
    return 0;
}
