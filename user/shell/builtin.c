/* The built-in commands: those that ask the kernel about itself, and those that concern the shell's own jobs. */
#include "builtin.h"

#include <errno.h>
#include <latchkey.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "job.h"

struct builtin {
    const char *name, *usage, *help;
    int least_arguments, most_arguments;
    void (*run)(char *const arguments[]);
};

/* Returns the number, or -1 after a message. */
static int number_parse(const char *command, const char *text, int least, int most)
{
    char *end;
    long long number = strtoll(text, &end, 10);
    if (end != text && *end == '\0' && number >= least && number <= most)
        return (int)number;
    fprintf(stderr, "%s: '%s' is not a number from %d to %d\n", command, text, least, most);
    return -1;
}

static bool kernel_refused(const char *command, int result)
{
    if (result < 0)
        fprintf(stderr, "%s: %s\n", command, strerror(-result));
    return result < 0;
}

static void programs_run(char *const arguments[] __attribute__((unused)))
{
    kernel_refused("programs", lk_show(LK_PROGRAMS));
}

static void threads_run(char *const arguments[] __attribute__((unused)))
{
    kernel_refused("threads", lk_show(LK_THREADS));
}

static void locks_run(char *const arguments[] __attribute__((unused)))
{
    kernel_refused("locks", lk_show(LK_LOCKS));
}

static void selftest_run(char *const arguments[])
{
    int failures = lk_selftest(arguments[0] != NULL ? arguments[0] : "");
    if (!kernel_refused("selftest", failures) && failures > 0)
        fprintf(stderr, "selftest: %d failed\n", failures);
}

static void quantum_run(char *const arguments[])
{
    int milliseconds = arguments[0] != NULL ? number_parse("quantum", arguments[0], 1, 1000) : 0;
    if (milliseconds >= 0 && !kernel_refused("quantum", lk_quantum((unsigned)milliseconds)))
        printf("the quantum is %d ms\n", lk_quantum(0));
}

static void jobs_run(char *const arguments[] __attribute__((unused)))
{
    jobs_list();
}

static void wait_run(char *const arguments[] __attribute__((unused)))
{
    jobs_wait();
}

static void kill_run(char *const arguments[])
{
    const char *target = arguments[0];
    int signal_number = SIGKILL;
    if (arguments[1] != NULL) {
        if (target[0] != '-') {
            fprintf(stderr, "kill: name one process or job at a time\n");
            return;
        }
        signal_number = number_parse("kill", target + 1, 0, NSIG - 1);
        target = arguments[1];
    }
    bool is_job = target[0] == '%';
    int number = number_parse("kill", is_job ? target + 1 : target, 1, INT_MAX);
    if (number < 0 || signal_number < 0)
        return;
    if ((is_job ? job_kill(number, signal_number) : kill(number, signal_number)) != 0)
        fprintf(stderr, "kill: %s: %s\n", target, strerror(errno));
}

static void exit_run(char *const arguments[])
{
    int status = arguments[0] != NULL ? number_parse("exit", arguments[0], 0, UCHAR_MAX) : 0;
    if (status >= 0)
        exit(status);
}

static void help_run(char *const arguments[]);

static const struct builtin builtins[] = {
    {"help", "help", "show this", 0, 0, help_run},
    {"programs", "programs", "list the programs and lessons", 0, 0, programs_run},
    {"threads", "threads", "list every thread, and what it waits for", 0, 0, threads_run},
    {"locks", "locks", "list the locks, with holders, waiters and contention", 0, 0, locks_run},
    {"selftest", "selftest [PATTERN]", "run the kernel's self-tests", 0, 1, selftest_run},
    {"quantum", "quantum [MS]", "show or set the scheduler's quantum", 0, 1, quantum_run},
    {"jobs", "jobs", "list the background jobs", 0, 0, jobs_run},
    {"wait", "wait", "wait for the background jobs", 0, 0, wait_run},
    {"kill", "kill [-SIGNAL] PID|%JOB", "end a process or a job, or send it a signal", 1, 2, kill_run},
    {"exit", "exit [STATUS]", "power off", 0, 1, exit_run},
    {0},
};

static void help_run(char *const arguments[] __attribute__((unused)))
{
    for (const struct builtin *builtin = builtins; builtin->name != NULL; builtin++)
        printf("  %-24s %s\n", builtin->usage, builtin->help);
    printf("Anything else names a program: try `prodcons --help` or `philosophers --naive`.\n"
           "Ctrl-C ends it. Quotes, |, <, >, >>, 2>, ; and & work as in sh.\n");
}

static const struct builtin *builtin_find(const struct pipeline *pipeline)
{
    for (int i = 0; i < pipeline->command_count; i++)
        for (const struct builtin *builtin = builtins; builtin->name != NULL; builtin++)
            if (strcmp(builtin->name, pipeline->commands[i].words[0]) == 0)
                return builtin;
    return NULL;
}

bool builtin_run(const struct pipeline *pipeline)
{
    const struct builtin *builtin = builtin_find(pipeline);
    if (builtin == NULL)
        return false;
    const struct command *command = &pipeline->commands[0];
    bool is_plain = pipeline->command_count == 1 && !pipeline->is_background;
    for (int stream = 0; stream < STREAM_COUNT; stream++)
        is_plain = is_plain && command->redirections[stream].path == NULL;
    int count = command->word_count - 1;

    if (!is_plain)
        fprintf(stderr, "shell: %s is built in, so it takes no |, <, > or &\n", builtin->name);
    else if (count < builtin->least_arguments || count > builtin->most_arguments)
        fprintf(stderr, "usage: %s\n", builtin->usage);
    else
        builtin->run(&command->words[1]);
    return true;
}
