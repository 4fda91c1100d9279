/* Prints what calls return, so that a run on Latchkey can be compared with one on Linux. */
#pragma once

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHOW(call) show(#call, (long)(call))

/* Runs the statements in a child, and waits for it. */
#define IN_CHILD(...) child_wait(CHILD(__VA_ARGS__))

#define CHILD(...)                                                                                                     \
    ({                                                                                                                 \
        pid_t child_pid = fork();                                                                                      \
        if (child_pid == 0) {                                                                                          \
            __VA_ARGS__;                                                                                               \
            _exit(0);                                                                                                  \
        }                                                                                                              \
        child_pid;                                                                                                     \
    })

/* Unbuffered, so that the lines of several processes come in the order of their calls. */
static inline long show(const char *call, long result)
{
    char line[300];
    int length = snprintf(line, sizeof line, "%.200s = %ld %s\n", call, result, result == -1 ? strerror(errno) : "");
    if (write(STDOUT_FILENO, line, (size_t)length) != length)
        abort();
    return result;
}

static inline int child_wait(pid_t pid)
{
    int status = -1;
    waitpid(pid, &status, 0);
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

static inline void *shared_alloc(size_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static inline int record(int descriptor, int command, int type, off_t start, off_t length)
{
    return fcntl(descriptor, command, &(struct flock){.l_type = (short)type, .l_start = start, .l_len = length});
}

static inline void signal_note(int signal_number)
{
    (void)signal_number;
}

/* While this is on, every wait is interrupted, however late it begins. */
static inline void interruptions_set(int is_on)
{
    struct timeval period = {0, is_on ? 10000 : 0};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = signal_note}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

#define SHOW_INTERRUPTED(call)                                                                                         \
    ({                                                                                                                 \
        interruptions_set(1);                                                                                          \
        long call_result = (call);                                                                                     \
        interruptions_set(0);                                                                                          \
        show("interrupted: " #call, call_result);                                                                      \
    })

static inline void descriptors_tidy(void)
{
    for (int descriptor = 3; descriptor < 256; descriptor++)
        close(descriptor);
}
