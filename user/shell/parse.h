/* Turns a line of text into pipelines. */
#pragma once

#include <stdbool.h>

#define LINE_LIMIT     1024 /* bytes in a line, without its end */
#define WORD_LIMIT     128  /* words in a command */
#define PIPELINE_LIMIT 16   /* commands in a pipeline */
#define STREAM_COUNT   3    /* standard input, output and error */

struct redirection {
    const char *path; /* NULL for none */
    int flags;        /* for open() */
};

struct command {
    int word_count;
    char *words[WORD_LIMIT + 1];
    struct redirection redirections[STREAM_COUNT];
};

struct pipeline {
    int command_count; /* 0 for a blank line */
    struct command commands[PIPELINE_LIMIT];
    bool is_background;
    char text[LINE_LIMIT + 1]; /* the words, without their quotes */
};

/* Reads the pipeline at *line, of at most LINE_LIMIT bytes, and moves *line past it. Returns what is wrong, or NULL. */
const char *pipeline_parse(struct pipeline *pipeline, const char **line);
