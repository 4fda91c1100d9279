/* Two processes that have each opened one file for themselves, and can wait for each other. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/wait.h>

#include "lesson.h"

static int file;  /* the caller's descriptor */
static int spare; /* the same file, from yet another open */
static int from_partner, to_partner;

/* Returns once the other process has called it as often. */
static inline void partner_meet(void)
{
    char token = 0;
    assert(write(to_partner, &token, 1) == 1);
    assert(read(from_partner, &token, 1) == 1);
}

/* Prints and returns whether a call got its lock. Any error but "it is taken" ends the program. */
static inline bool attempt_print(const char *attempt, int result)
{
    if (result != 0 && errno != EAGAIN && errno != EACCES)
        error_check(errno, "lock the file");
    printf("%s: %s\n", attempt, result == 0 ? "granted" : "refused");
    return result == 0;
}

/* Makes an empty file and opens it `count` times. Its name goes at once, so nothing is left behind. */
static inline void file_open_fresh(const char *name, int descriptors[], int count)
{
    char path[32];
    snprintf(path, sizeof path, "%s-%d.tmp", name, (int)getpid());
    for (int i = 0; i < count; i++) {
        descriptors[i] = open(path, i == 0 ? O_RDWR | O_CREAT | O_EXCL : O_RDWR, 0600);
        error_check(descriptors[i] < 0 ? errno : 0, "open a file");
    }
    unlink(path);
}

/* Runs one routine in this process and the other in a child, and returns when both have finished. */
static inline void processes_run(void (*parent)(void), void (*child)(void))
{
    int opens[3], down[2], up[2];
    file_open_fresh("lesson", opens, 3);
    spare = opens[2];
    assert(pipe(down) == 0 && pipe(up) == 0);

    setvbuf(stdout, NULL, _IOLBF, 0);
    pid_t pid = fork();
    error_check(pid < 0 ? errno : 0, "start a process");
    bool is_child = pid == 0;
    file = opens[is_child];
    from_partner = is_child ? down[0] : up[0];
    to_partner = is_child ? up[1] : down[1];
    /* With the other's ends closed, a process sees it if its partner dies. */
    close(opens[!is_child]);
    close(is_child ? down[1] : up[1]);
    if (is_child) {
        child();
        exit(EXIT_SUCCESS);
    }
    parent();
    int status;
    assert(waitpid(pid, &status, 0) == pid);
    if (status != 0)
        exit(WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}
