/* Starts the processes of a pipeline, joins them with pipes, and waits for them. */
#include "job.h"

#include <errno.h>
#include <fcntl.h>
#include <latchkey.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define JOB_LIMIT         16 /* in the background */
#define NAME_SIZE         48
#define STATUS_CANNOT_RUN 126
#define STATUS_NOT_FOUND  127
#define STATUS_SIGNAL     128

struct job {
    pid_t first;                /* the kernel's name for the job */
    int running;                /* how many processes are left; 0 marks a free entry */
    pid_t pids[PIPELINE_LIMIT]; /* 0 once collected */
    char names[PIPELINE_LIMIT][NAME_SIZE];
};

/* Entry 0 is the foreground job, and the others go by their index. */
static struct job jobs[1 + JOB_LIMIT];

static void error_print(const char *subject)
{
    fprintf(stderr, "shell: %s: %s\n", subject, strerror(errno));
}

static void descriptor_move(int from, int to)
{
    if (from != to) {
        dup2(from, to);
        close(from);
    }
}

/* Becomes the command. Runs in the child. */
static _Noreturn void command_execute(const struct command *command)
{
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        const struct redirection *redirection = &command->redirections[stream];
        if (redirection->path == NULL)
            continue;
        int descriptor = open(redirection->path, redirection->flags, 0666);
        if (descriptor < 0) {
            error_print(redirection->path);
            _exit(EXIT_FAILURE);
        }
        descriptor_move(descriptor, stream);
    }
    execv(command->words[0], command->words);
    if (errno != ENOENT) {
        error_print(command->words[0]);
        _exit(STATUS_CANNOT_RUN);
    }
    fprintf(stderr, "shell: %s: no such program; `programs` lists them\n", command->words[0]);
    _exit(STATUS_NOT_FOUND);
}

/* Starts command number `index`, reading `input`. Returns the descriptor that the next one reads, or -1 on failure. */
static int command_start(struct job *job, const struct pipeline *pipeline, int index, int input)
{
    const struct command *command = &pipeline->commands[index];
    bool is_last = index == pipeline->command_count - 1;
    int ends[2] = {STDIN_FILENO, STDOUT_FILENO};
    if (!is_last && pipe(ends) != 0) {
        error_print("cannot make a pipe");
        return -1;
    }
    pid_t pid = fork();
    if (pid < 0) {
        error_print("cannot start a process");
    } else {
        /* Parent and child both tell the kernel, because either may run first. */
        pid_t child = pid == 0 ? getpid() : pid;
        if (index == 0)
            job->first = child;
        lk_set_job(child, job->first, !pipeline->is_background);
        job->pids[index] = pid;
        job->running++;
        snprintf(job->names[index], NAME_SIZE, "%s", command->words[0]);
    }
    if (pid <= 0 && !is_last)
        close(ends[0]);
    if (pid == 0) {
        descriptor_move(input, STDIN_FILENO);
        descriptor_move(ends[1], STDOUT_FILENO);
        command_execute(command);
    }
    if (!is_last)
        close(ends[1]);
    return pid < 0 ? -1 : ends[0];
}

/* A background job reads an empty pipe, so that it cannot take the lines that are meant for the shell. */
static int empty_input_open(void)
{
    int ends[2];
    if (pipe(ends) != 0) {
        error_print("cannot make a pipe");
        return -1;
    }
    close(ends[1]);
    return ends[0];
}

static void status_print(const char *name, int status)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
        fprintf(stderr, "shell: %s ended with status %d\n", name, WEXITSTATUS(status));
    else if (WIFSIGNALED(status) && WTERMSIG(status) != SIGPIPE)
        fprintf(stderr, "shell: %s ended with status %d (signal %d)\n", name, STATUS_SIGNAL + WTERMSIG(status),
                WTERMSIG(status));
}

static void job_collect(struct job *job, int options)
{
    for (int i = 0; i < PIPELINE_LIMIT && job->running > 0; i++) {
        if (job->pids[i] <= 0)
            continue;
        int status = 0;
        pid_t pid;
        do
            pid = waitpid(job->pids[i], &status, options);
        while (pid < 0 && errno == EINTR);
        if (pid == 0)
            continue;
        status_print(job->names[i], status);
        job->pids[i] = 0;
        if (--job->running == 0 && job != &jobs[0])
            printf("[%d] done: %s\n", (int)(job - jobs), job->names[0]);
    }
}

void job_run(const struct pipeline *pipeline)
{
    int number = pipeline->is_background ? 1 : 0;
    while (number <= JOB_LIMIT && jobs[number].running > 0)
        number++;
    if (number > JOB_LIMIT) {
        fprintf(stderr, "shell: at most %d jobs can run in the background\n", JOB_LIMIT);
        return;
    }
    struct job *job = &jobs[number];
    int input = pipeline->is_background ? empty_input_open() : STDIN_FILENO;
    for (int i = 0; i < pipeline->command_count && input >= 0; i++) {
        int next_input = command_start(job, pipeline, i, input);
        if (input != STDIN_FILENO)
            close(input);
        input = next_input;
    }
    if (!pipeline->is_background)
        job_collect(job, 0);
    else if (job->running > 0)
        printf("[%d] started: %s, pid %d\n", number, job->names[0], (int)job->first);
}

void jobs_collect(void)
{
    for (int number = 1; number <= JOB_LIMIT; number++)
        job_collect(&jobs[number], WNOHANG);
}

void jobs_wait(void)
{
    for (struct job *job = &jobs[1]; job <= &jobs[JOB_LIMIT]; job++) {
        for (int i = 0; i < PIPELINE_LIMIT; i++)
            if (job->pids[i] > 0)
                lk_set_job(job->pids[i], job->first, true);
        job_collect(job, 0);
    }
}

void jobs_list(void)
{
    jobs_collect();
    for (int number = 1; number <= JOB_LIMIT; number++)
        if (jobs[number].running > 0)
            printf("[%d] running: %s, pid %d\n", number, jobs[number].names[0], (int)jobs[number].first);
}

int job_kill(int number, int signal_number)
{
    if (number < 1 || number > JOB_LIMIT || jobs[number].running == 0) {
        errno = ESRCH;
        return -1;
    }
    for (int i = 0; i < PIPELINE_LIMIT; i++)
        if (jobs[number].pids[i] > 0 && kill(jobs[number].pids[i], signal_number) != 0 && errno != ESRCH)
            return -1;
    return 0;
}
